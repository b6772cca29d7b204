import type { ComparedGroup } from "../../core/api/analytics.ts";
import type { OutputOf } from "../../core/api/table.ts";
import {
  countOf,
  formatCount,
  formatDuration,
  formatMeasure,
  formatPercent,
} from "../../core/display/format-number.ts";
import type { Range } from "../../core/display/thinning.ts";
import { rangeOf } from "../charts/axes.ts";
import { seriesColour } from "../charts/colours.ts";
import { Badge } from "../ui/badge.tsx";
import { Link, PlainLink } from "../ui/link.tsx";
import type { Query } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { IndexValue } from "./capability-figures.tsx";
import { pageLink, runsLink, type View } from "./links.ts";
import { type PeriodSeries, TrendChart } from "./period-charts.tsx";

/** The theme's later colours are too like the grey of the other lines. */
const MOST_COLOURS = 4;

interface ComparisonProps {
  view: View;
  comparison: OutputOf<"analytics.compare">;
  /** The query that names what is compared. */
  subject: Query;
}

const capitalised = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);
const isTimed = ({ comparison: { counts, shows } }: ComparisonProps) => counts === "run" && shows === "mean";

function formatterOf(props: ComparisonProps): (value: number) => string {
  const { shows, units, groups } = props.comparison;
  if (shows === "share") return formatPercent;
  if (isTimed(props)) return formatDuration;
  return (value) => formatMeasure(value, units, groups[0]?.sigma_overall || undefined);
}

function runsOf({ comparison: { counts }, subject }: ComparisonProps, group: ComparedGroup): Query {
  const measured = subject.measurement_name ? { measured: subject.measurement_name, in_phase: subject.phase_name } : {};
  return { counted: counts === "run" ? "all" : "first", ...measured, ...group.filters };
}

function Whisker({
  value,
  interval,
  range,
}: {
  value: number;
  interval: ComparedGroup["mean_interval"];
  range: Range;
}) {
  const percent = (at: number) => Math.min(100, Math.max(0, ((at - range.min) / (range.max - range.min)) * 100));
  const [low, high] = [percent(interval?.low ?? value), percent(interval?.high ?? value)];
  return (
    <>
      <span className="h-px w-full bg-line" />
      <span className="h-1.5 rounded-full bg-series-1/35" style={{ left: `${low}%`, width: `${high - low}%` }} />
      <span className="size-2.5 -translate-x-1/2 rounded-full bg-series-1" style={{ left: `${percent(value)}%` }} />
    </>
  );
}

export function ComparisonTable(props: ComparisonProps) {
  const { view, comparison, subject } = props;
  const { by, groups, shows, counts, findings, units } = comparison;
  const format = formatterOf(props);
  const intervalOf = (group: ComparedGroup) => group[`${shows}_interval`];
  // A group of two has an interval so wide that it would squeeze the others into a dot.
  const sizeable = groups.filter(({ n }) => n >= 10).flatMap((group) => Object.values(intervalOf(group) ?? {}));
  const range = rangeOf([...groups.map((group) => group[shows]), ...sizeable], 0.04);
  const isMeasurement = counts === "value";
  const columns: (Column<ComparedGroup> | false)[] = [
    {
      header: capitalised(by),
      wrap: true,
      cell: ({ key, label, filters }) => (
        <span className="flex flex-wrap items-center gap-x-2">
          <Link
            href={pageLink(view, isMeasurement ? "measurement" : "procedure", {
              ...(isMeasurement && subject),
              ...filters,
            })}
            className="font-medium"
          >
            {label}
          </Link>
          {findings.some((finding) => finding.by === by && finding.key === key && !finding.explained) && (
            <Badge tone="accent">Stands out</Badge>
          )}
        </span>
      ),
    },
    {
      header: `${capitalised(counts)}s`,
      align: "right",
      cell: (group) => <Link href={runsLink(view, runsOf(props, group))}>{formatCount(group.n)}</Link>,
    },
    {
      header: shows === "mean" ? "Mean" : isMeasurement ? "Failed" : comparison.subject,
      align: "right",
      className: "font-medium",
      cell: (group) => (group[shows] === null ? null : format(group[shows])),
    },
    {
      header: "With its 95% interval",
      hideBelow: "sm",
      className: "w-1/3",
      cell: (group) => {
        const [value, interval] = [group[shows], intervalOf(group)];
        const label = `Runs of ${group.label}${interval ? `: ${format(interval.low)} to ${format(interval.high)}` : ""}`;
        return value === null ? null : (
          <PlainLink
            href={runsLink(view, runsOf(props, group))}
            aria-label={label}
            title={label}
            className="relative block h-6 min-w-32 rounded-xs *:absolute *:top-1/2 *:-translate-y-1/2"
          >
            <Whisker value={value} interval={interval} range={range} />
          </PlainLink>
        );
      },
    },
    shows === "mean" && {
      header: "Sigma",
      align: "right",
      hideBelow: "md",
      cell: ({ sigma_overall: sigma }) =>
        sigma && (isTimed(props) ? formatDuration(sigma) : formatMeasure(sigma, units)),
    },
    shows === "mean" &&
      isMeasurement && {
        header: "Ppk",
        align: "right",
        hideBelow: "md",
        cell: ({ ppk }) => <IndexValue index={ppk} />,
      },
    shows === "mean" &&
      !!subject.phase_name && { header: "Failed", align: "right", cell: ({ share }) => formatPercent(share) },
  ];
  return <Table label="Groups" columns={columns} rows={groups} rowKey={({ key }) => key ?? ""} />;
}

/** The group that stands out and the largest of the rest have colours of their own. */
export function ComparisonTrend(props: ComparisonProps) {
  const { view, comparison } = props;
  const { by, groups, shows, counts, findings, periods, period_length } = comparison;
  const format = formatterOf(props);
  const size = ({ key, n }: ComparedGroup) =>
    findings.some((each) => each.by === by && each.key === key) ? Number.MAX_VALUE : n;
  const largest = new Set(groups.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_COLOURS));
  const coloured = groups.filter((group) => largest.has(group));
  const series = groups.map(
    (group): PeriodSeries => ({
      label: group.label,
      colour: largest.has(group) ? seriesColour(coloured.indexOf(group)) : "muted",
      values: group.trend.map((period) => period[shows]),
      details: group.trend.map((period) => `${format(period[shows] ?? 0)} over ${countOf(period.n, counts)}`),
      runs: runsOf(props, group),
    }),
  );
  const of = shows === "share" ? "share" : isTimed(props) ? "duration" : "number";
  return (
    <TrendChart
      label="Groups over time"
      view={view}
      of={of}
      periods={periods}
      length={period_length}
      series={series}
      height={260}
    />
  );
}
