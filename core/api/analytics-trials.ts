import { z } from "zod";
import { OPERATORS } from "../format/measurement.ts";
import { basis, figure, measurementName, runSelection } from "./analytics-figures.ts";
import { id } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { READERS } from "./rules.ts";

export const MOST_LIMITS_TRIED = 200;

const validator = z.object({
  operator: z.enum(OPERATORS).optional(),
  expected_value: z.unknown().optional(),
  is_decisive: z.boolean().optional(),
});

const limitTrial = z
  .strictObject({
    ...measurementName.shape,
    min: z.number().optional().describe("Inclusive. `min` and `max` replace the range; one left out is no limit."),
    max: z.number().optional(),
    validators: z.array(validator).max(100).optional().describe("Replace all of its limits."),
    units: z.string().nullish().describe("Default: that of the latest value."),
  })
  .refine(({ min = -Infinity, max = Infinity }) => min <= max, { error: "The minimum is above the maximum." });
export type LimitTrial = z.output<typeof limitTrial>;

const changedUnit = z.object({
  change: z.enum(["newly_failing", "newly_passing", "stopped_early"]),
  run_id: id,
  serial_number: z.string(),
  started_at: z.string(),
  measurement_name: z.string(),
  value: z.union([z.number(), z.string(), z.boolean()]).nullable().describe("The first value whose outcome changes."),
  units: z.string().nullable(),
});
export type ChangedUnit = z.output<typeof changedUnit>;

const trialResult = z.object({
  ...basis,
  units: z.int(),
  first_pass_yield: figure,
  first_pass_yield_with_limits: figure,
  first_pass_yield_at_best: figure.describe("If every unit that stopped early had gone on to pass."),
  newly_failing: z.int(),
  newly_passing: z.int(),
  stopped_early: z.int(),
  not_reached: z.int(),
  not_measured: z.int(),
  changed: z.array(changedUnit).describe("The latest `limit` of each change."),
  not_tried: z.array(measurementName.extend({ reason: z.string() })),
});
export type TrialResult = z.output<typeof trialResult>;

export const trialOperations = {
  "analytics.try_limits": defineOperation({
    method: "GET",
    path: "/v2/analytics/try-limits",
    summary: "Find the past units whose verdict other limits would change, and what yield would have been.",
    allow: READERS,
    input: runSelection.extend({
      limits: z.array(limitTrial).min(1).max(MOST_LIMITS_TRIED).describe("Each as JSON, with the key repeated."),
      limit: z.int().min(0).max(10_000).default(100),
    }),
    output: trialResult,
  }),
};
