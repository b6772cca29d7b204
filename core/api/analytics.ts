import { z } from "zod";
import * as shared from "./analytics-figures.ts";
import {
  basis,
  failure,
  figure,
  interval,
  period,
  periodLength,
  runSelection,
  yieldFigures,
} from "./analytics-figures.ts";
import { measurementAnalyticsOperations } from "./analytics-measurements.ts";
import { trialOperations } from "./analytics-trials.ts";
import { id, named, nothing } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { orStations, READERS } from "./rules.ts";
import { split } from "./run-filters.ts";

const trend = { period_length: periodLength, trend: z.array(yieldFigures.extend(period.shape)) };
const chosenLength = periodLength.optional().describe("By the site's time zone. Default: what suits the window.");

const phaseFigures = z.object({
  name: z.string(),
  runs: z.int(),
  retried_runs: z.int(),
  retries: z.int(),
  mean_ms: z.number(),
  max_ms: z.number(),
});
export type PhaseFigures = z.output<typeof phaseFigures>;

export const comparedFigure = z.enum(["first_pass_yield", "final_yield", "retest_rate", "run_yield", "cycle_time"]);

const observed = z.object({
  n: z.int().describe("Units, runs or results."),
  share: figure.describe("The yield or rate. Of a phase or measurement, the share that failed."),
  values: z.int().describe("How many numbers the mean is of."),
  mean: figure,
});

const group = z.object({
  key: z.string().nullable().describe("Null for the runs that have none."),
  label: z.string(),
  filters: z.record(z.string(), z.string()).describe("The run filters that select it."),
});

const comparedGroup = group.extend({
  ...observed.shape,
  share_interval: interval,
  mean_interval: interval,
  sigma_overall: figure,
  ppk: figure,
  trend: z.array(observed).describe("Beside `periods`."),
});
export type ComparedGroup = z.output<typeof comparedGroup>;

const finding = group.extend({
  by: split,
  differs_in: z.enum(["share", "mean"]),
  own: observed,
  others: observed,
  p_value: z.number(),
  explained: z.boolean().describe("It no longer stands out once the first finding's group is left out."),
  sentence: z.string(),
});
export type Finding = z.output<typeof finding>;

export const analyticsOperations = {
  "analytics.yield": defineOperation({
    method: "GET",
    path: "/v2/analytics/yield",
    summary: "Get a procedure's yield, as fractions. The filters select units by their first run.",
    allow: orStations(READERS),
    input: runSelection,
    output: yieldFigures.extend(basis),
  }),
  "analytics.overview": defineOperation({
    method: "GET",
    path: "/v2/analytics/overview",
    summary: "Get today's figures for the whole site. A unit counts once for each procedure.",
    allow: READERS,
    input: nothing,
    output: yieldFigures.extend({
      ...basis,
      ...trend,
      procedures: z.array(yieldFigures.extend(named.shape)),
      stations: z.array(yieldFigures.extend({ id })),
      failures: z.array(failure),
    }),
  }),
  "analytics.procedure": defineOperation({
    method: "GET",
    path: "/v2/analytics/procedure",
    summary: "Get a procedure's yield and throughput over time, its failures, retries and phase durations.",
    allow: READERS,
    input: runSelection.extend({ period_length: chosenLength }),
    output: yieldFigures.extend({
      ...basis,
      ...trend,
      shows_simulated: z.boolean().describe("Simulated runs count, as in the demo."),
      deployments: z.array(shared.deploymentMark),
      failures: z.array(failure),
      phases: z.array(phaseFigures),
    }),
  }),
  "analytics.compare": defineOperation({
    method: "GET",
    path: "/v2/analytics/compare",
    summary: "Compare a figure by station, slot, batch, revision, operator or deployment, and say what stands out.",
    allow: READERS,
    input: runSelection.extend({
      figure: comparedFigure.default("first_pass_yield"),
      ...shared.measurementName.partial().shape,
      phase_name: z.string().max(1000).optional().describe("Alone, compares the phase's duration and failures."),
      by: split.optional().describe("Default: the split that stands out most, or else the station."),
      period_length: chosenLength,
    }),
    output: z.object({
      ...basis,
      ...shared.spec.shape,
      subject: z.string(),
      counts: z.enum(["unit", "run", "value"]).describe("What `n` counts."),
      shows: z.enum(["share", "mean"]).describe("The main figure of this subject."),
      findings: z.array(finding).describe("Of all six splits, the surest first."),
      by: split,
      groups: z.array(comparedGroup),
      omitted_groups: z.int().describe("The smallest, where there are very many."),
      period_length: periodLength,
      periods: z.array(period),
    }),
  }),
  ...measurementAnalyticsOperations,
  ...trialOperations,
};
