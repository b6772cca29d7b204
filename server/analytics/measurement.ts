import type { Period } from "../../core/api/analytics-figures.ts";
import type { ControlChartOutput } from "../../core/api/analytics-measurements.ts";
import { dateOf } from "../../core/api/fields.ts";
import type { ParsedInputOf } from "../../core/api/table.ts";
import { controlChartOf } from "../../core/statistics/control-chart.ts";
import { histogramOf } from "../../core/statistics/histogram.ts";
import { kindOf, type Numbers, numbersOf, type Reading } from "../../core/statistics/readings.ts";
import { valueRead } from "../../core/statistics/retrial.ts";
import { readDeploymentMarks } from "./groups.ts";
import { definitionsOf, readReadings, readRunNames } from "./readings.ts";
import { type AskedScope, timelineOf } from "./scope.ts";

const MOST_CATEGORIES = 20;

const categoryOf = (reading: Reading) =>
  reading.kind === "boolean" || reading.kind === "string" ? String(valueRead(reading)) : undefined;

/** The commonest first. */
function categoriesOf(readings: Reading[]) {
  const byValue = new Map<string, { value: string; count: number; failed: number }>();
  for (const reading of readings) {
    const value = categoryOf(reading);
    if (value === undefined) continue;
    const { count = 0, failed = 0 } = byValue.get(value) ?? {};
    byValue.set(value, { value, count: count + 1, failed: failed + Number(reading.failed) });
  }
  return [...byValue.values()].sort((a, b) => b.count - a.count);
}

function trendOf(readings: Reading[], periods: Period[], categories: string[]) {
  const trend = periods.map((period) => ({ ...period, results: 0, failed: 0, categories: categories.map(() => 0) }));
  const starts = periods.map(({ started_after }) => Date.parse(started_after));
  let place = 0;
  for (const reading of readings) {
    while (reading.at >= (starts[place + 1] ?? Infinity)) place += 1;
    const period = trend[place];
    if (!period) break;
    period.results += 1;
    period.failed += Number(reading.failed);
    const value = categoryOf(reading);
    const category = value === undefined ? -1 : categories.indexOf(value);
    if (category >= 0) period.categories[category] = (period.categories[category] ?? 0) + 1;
  }
  return trend;
}

async function namedChart(scope: AskedScope, numbers: Numbers, baselineBefore: string | undefined) {
  const chart = controlChartOf(numbers, baselineBefore ? dateOf(baselineBefore).getTime() : undefined);
  const runs = await readRunNames(
    scope.pool,
    chart.points.map(({ reading }) => reading.run_seq),
  );
  const points: ControlChartOutput["points"] = chart.points.flatMap(({ reading, ...point }) => {
    const { run_seq, at, value, failed } = reading;
    const run = runs.get(run_seq);
    return run ? { ...point, ...run, started_at: new Date(at).toISOString(), value, failed } : [];
  });
  return { ...chart, points };
}

export async function readMeasurement(scope: AskedScope, input: ParsedInputOf<"analytics.measurement">) {
  const definitions = await definitionsOf(scope, input);
  const [readings, marks, timeline] = await Promise.all([
    readReadings(scope, definitions),
    readDeploymentMarks(scope),
    timelineOf(scope),
  ]);
  const numbers = numbersOf(readings, input.pool_limits);
  const deployments = marks.flatMap((mark) => {
    const from = Date.parse(mark.first_run_at);
    const index = numbers.comparable.findIndex(({ at }) => at >= from);
    return index > 0 ? { ...mark, index } : [];
  });
  const allCategories = categoriesOf(readings);
  const categories = allCategories.slice(0, MOST_CATEGORIES);
  return {
    phase_name: input.phase_name,
    measurement_name: definitions.at(-1)?.name ?? input.measurement_name,
    label: definitions.at(-1)?.label ?? input.measurement_name,
    kind: kindOf(readings),
    results: readings.length,
    failed: readings.filter(({ failed }) => failed).length,
    capability: numbers.figures,
    chart: { ...(await namedChart(scope, numbers, input.baseline_before)), deployments },
    histogram: histogramOf(numbers.comparable),
    categories,
    distinct_values: allCategories.length,
    period_length: timeline.length,
    trend: trendOf(
      readings,
      timeline.periods,
      categories.map(({ value }) => value),
    ),
  };
}
