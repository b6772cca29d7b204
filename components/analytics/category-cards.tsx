import type { OutputOf } from "../../core/api/table.ts";
import { countOf, formatCount, formatPercent } from "../../core/display/format-number.ts";
import { seriesColour } from "../charts/colours.ts";
import { Card } from "../ui/card.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Bar } from "./bars.tsx";
import { measuredBy, runsLink, type View } from "./links.ts";
import { ColumnChart, type PeriodSeries } from "./period-charts.tsx";

/** The theme has this many colours. */
const STACKED_VALUES = 6;

interface CardProps {
  view: View;
  measurement: OutputOf<"analytics.measurement">;
}

const shown = (value: string) => (value.trim() === "" ? "(blank)" : value.slice(0, 200));

function OverTime({
  title,
  view,
  measurement: { trend, period_length },
  series,
}: CardProps & { title: string; series: PeriodSeries[] }) {
  const periods = trend.map(({ started_after, started_before }) => ({ started_after, started_before }));
  return (
    <Card title={title}>
      <ColumnChart label={title} view={view} periods={periods} length={period_length} series={series} />
    </Card>
  );
}

/** For a measurement that has no one number to chart. */
export function OutcomeCard(props: CardProps) {
  const { trend, phase_name, measurement_name } = props.measurement;
  const series: PeriodSeries[] = [
    {
      label: "Failed",
      colour: "fail",
      values: trend.map(({ failed }) => failed),
      runs: { counted: "first", failed_measurement: measurement_name, in_phase: phase_name },
    },
    {
      label: "Did not fail",
      colour: "series-1",
      values: trend.map(({ results, failed }) => results - failed),
      runs: measuredBy(props.measurement),
    },
  ];
  return <OverTime {...props} title="Outcomes over time" series={series} />;
}

/** Booleans and texts: how often each value came, and when. */
export function CategoryCards({ view, measurement }: CardProps) {
  const { categories, distinct_values, results, trend } = measurement;
  const runsOf = (value: string) => ({ ...measuredBy(measurement), value_text: value });
  const series = categories.slice(0, STACKED_VALUES).map(
    ({ value, count, failed }, at): PeriodSeries => ({
      label: shown(value),
      colour: failed === count && categories.length <= 2 ? "fail" : seriesColour(at),
      values: trend.map((period) => period.categories[at] ?? 0),
      runs: runsOf(value),
    }),
  );
  const columns: Column<(typeof categories)[number]>[] = [
    { header: "Value", wrap: true, cell: ({ value }) => shown(value), className: "font-mono text-xs" },
    {
      header: "Runs",
      className: "w-2/5",
      cell: ({ value, count, failed }) => (
        <Bar
          share={count / (categories[0]?.count ?? 1)}
          href={runsLink(view, runsOf(value))}
          label={`${countOf(count, "run")} with ${shown(value)}`}
          tone={failed > 0 ? "fail" : undefined}
        />
      ),
    },
    { header: "Count", align: "right", cell: ({ count }) => formatCount(count) },
    { header: "Share", align: "right", hideBelow: "sm", cell: ({ count }) => formatPercent(count / results) },
    { header: "Failed", align: "right", cell: ({ failed }) => (failed ? formatCount(failed) : null) },
  ];
  const more =
    distinct_values > categories.length && `The commonest of ${countOf(distinct_values, "different value")}.`;
  return (
    <>
      <Card title="Values" description={more} flush>
        <Table label="Values" columns={columns} rows={categories} rowKey={({ value }) => value} />
      </Card>
      {distinct_values > STACKED_VALUES ? (
        <OutcomeCard view={view} measurement={measurement} />
      ) : (
        <OverTime view={view} measurement={measurement} title="Values over time" series={series} />
      )}
    </>
  );
}
