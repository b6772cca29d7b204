import type { DeploymentMark, Period, YieldFigures } from "../../core/api/analytics-figures.ts";
import { countOf, formatPercent } from "../../core/display/format-number.ts";
import type { PeriodLength } from "../../core/statistics/periods.ts";
import type { View } from "./links.ts";
import { ColumnChart, type PeriodSeries, TrendChart } from "./period-charts.tsx";

interface YieldChartProps {
  view: View;
  figures: { trend: (YieldFigures & Period)[]; period_length: PeriodLength; deployments?: DeploymentMark[] };
}

const SHARES = {
  first_pass_yield: { label: "First-pass yield", colour: "series-1", runs: { counted: "first" } },
  final_yield: { label: "Final yield", colour: "series-3", runs: { counted: "all" } },
  retest_rate: { label: "Retest rate", colour: "series-2", runs: { counted: "retest" } },
} as const;

function chartProps({ view, figures: { trend, period_length } }: YieldChartProps) {
  const periods = trend.map(({ started_after, started_before }) => ({ started_after, started_before }));
  return { view, periods, length: period_length };
}

function seriesOf({ figures: { trend } }: YieldChartProps, figure: keyof typeof SHARES): PeriodSeries {
  return {
    ...SHARES[figure],
    values: trend.map((period) => period[figure]),
    details: trend.map((period) => `${formatPercent(period[figure])} of ${countOf(period.units, "unit")}`),
  };
}

export function YieldChart(props: YieldChartProps) {
  const series = [seriesOf(props, "first_pass_yield"), seriesOf(props, "final_yield")];
  return (
    <TrendChart
      {...chartProps(props)}
      label="Yield over time"
      of="share"
      series={series}
      deployments={props.figures.deployments}
    />
  );
}

export function RetestChart(props: YieldChartProps) {
  return (
    <TrendChart
      {...chartProps(props)}
      label="Retest rate over time"
      of="share"
      height={180}
      series={[seriesOf(props, "retest_rate")]}
    />
  );
}

export function ThroughputChart(props: YieldChartProps) {
  const { trend } = props.figures;
  const series: PeriodSeries[] = [
    {
      label: "Passed",
      colour: "pass",
      values: trend.map(({ passed_runs }) => passed_runs),
      runs: { counted: "all", outcomes: "PASS" },
    },
    {
      label: "Failed",
      colour: "fail",
      values: trend.map(({ runs, passed_runs }) => runs - passed_runs),
      runs: { counted: "all", outcomes: ["FAIL", "TIMEOUT", "ERROR", "ABORTED"] },
    },
    {
      label: "Station trouble",
      colour: "warn",
      values: trend.map(({ left_out }) => left_out.trouble),
      runs: { outcomes: ["ERROR", "ABORTED"] },
    },
  ];
  return <ColumnChart {...chartProps(props)} label="Throughput" series={series} />;
}
