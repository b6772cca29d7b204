import { z } from "zod";
import { recordMeasurementSchema } from "../run/record.ts";
import * as shared from "./analytics-figures.ts";
import {
  basis,
  capability,
  figure,
  measurementCapability,
  measurementName,
  runSelection,
} from "./analytics-figures.ts";
import { id, timestamp } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { orStations, READERS } from "./rules.ts";

const ofMeasurement = runSelection.extend(measurementName.shape);
const pool_limits = z
  .boolean()
  .default(false)
  .describe("Also takes in the values that had other limits, and holds them all to the latest.");

const ofRun = { run_id: id, serial_number: z.string(), started_at: z.string() };

const heading = z.object({
  ...measurementName.shape,
  label: z.string(),
  kind: shared.valueKind.describe("That of most of its values."),
  results: z.int().describe("Values of any kind, under any limits."),
  failed: z.int(),
});

const controlChart = z.object({
  count: z.int().describe("Of the values before thinning."),
  bulk: z.object({ min: z.number(), max: z.number() }).describe("The range of the values, without far strays."),
  control: z
    .object({
      ...{ n: z.int(), from_index: z.int(), centre: z.number(), sigma: z.number(), lcl: z.number(), ucl: z.number() },
      ...{ range_centre: z.number(), range_ucl: z.number() },
    })
    .nullable(),
  points: z.array(
    z.object({
      ...ofRun,
      index: z.int(),
      value: z.number(),
      moving_range: figure,
      failed: z.boolean(),
      rules: z.array(z.int()).describe("The Nelson rules that it breaks."),
    }),
  ),
  signals: z.array(z.object({ rule: z.int(), pattern: z.string(), points: z.int() })),
  limits: z.array(z.object({ from_index: z.int(), lower_limit: figure, upper_limit: figure })),
  deployments: z.array(shared.deploymentMark.extend({ index: z.int() })),
});
export type ControlChartOutput = z.output<typeof controlChart>;

const rankedMeasurement = heading.extend({ ...shared.spec.shape, all: capability, without_failures: capability });
export type RankedMeasurement = z.output<typeof rankedMeasurement>;

export const measurementAnalyticsOperations = {
  "analytics.capability": defineOperation({
    method: "GET",
    path: "/v2/analytics/capability",
    summary: "Get a measurement's capability indices and control limits. A figure is null where it is undefined.",
    allow: orStations(READERS),
    input: ofMeasurement.extend({ pool_limits }),
    output: measurementCapability.extend(basis),
  }),
  "analytics.measurement": defineOperation({
    method: "GET",
    path: "/v2/analytics/measurement",
    summary: "Get a measurement's control chart, histogram and capability, or the counts of its booleans or texts.",
    allow: READERS,
    input: ofMeasurement.extend({
      pool_limits,
      baseline_before: timestamp.optional().describe("Freezes the chart's control limits on the values up to then."),
    }),
    output: heading.extend({
      ...basis,
      capability: measurementCapability,
      chart: controlChart,
      histogram: z.array(z.object({ from: figure, below: figure, count: z.int(), failed: z.int() })),
      categories: z
        .array(z.object({ value: z.string(), count: z.int(), failed: z.int() }))
        .describe("The commonest booleans or texts."),
      distinct_values: z.int().describe("Of booleans or texts."),
      period_length: shared.periodLength,
      trend: z.array(
        shared.period.extend({
          results: z.int(),
          failed: z.int(),
          categories: z.array(z.int()).describe("The count of each of `categories`."),
        }),
      ),
    }),
  }),
  "analytics.measurements": defineOperation({
    method: "GET",
    path: "/v2/analytics/measurements",
    summary: "Rank all of a procedure's measurements by capability, each under its latest limits.",
    allow: orStations(READERS),
    input: runSelection.extend({
      sort_by: z.enum(["cpk", "ppk", "cp", "pp", "passing_ppk", "n", "failed", "name", "phase"]).default("cpk"),
      sort_order: z.enum(["asc", "desc"]).default("asc").describe("Those without the figure come last either way."),
    }),
    output: z.object({ ...basis, data: z.array(rankedMeasurement) }),
  }),
  "analytics.waveforms": defineOperation({
    method: "GET",
    path: "/v2/analytics/waveforms",
    summary: "Get a series from many runs, to overlay: the latest, and the latest that failed.",
    allow: READERS,
    input: ofMeasurement.extend({
      limit: z.int().min(1).max(200).default(40).describe("Runs. Up to half are those in which it failed."),
      columns: z
        .int()
        .min(10)
        .max(5000)
        .default(500)
        .describe("A long series keeps the extremes of this many stretches."),
    }),
    output: z.object({
      ...basis,
      data: z.array(
        z.object({ ...ofRun, points: z.int().describe("Before thinning."), measurement: recordMeasurementSchema }),
      ),
    }),
  }),
};
