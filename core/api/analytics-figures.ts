/** The shapes that several analytics operations share. */
import { z } from "zod";
import { CAPABILITY_DEFINITIONS as CAPABILITY, YIELD_DEFINITIONS as YIELD } from "../statistics/definitions.ts";
import { PERIOD_LENGTHS } from "../statistics/periods.ts";
import { id } from "./fields.ts";
import { runFilters } from "./run-filters.ts";

export const figure = z.number().nullable();
export const interval = z.object({ low: z.number(), high: z.number() }).nullable();
export const periodLength = z.enum(PERIOD_LENGTHS);

export const valueKind = z.enum(["numeric", "boolean", "string", "multidimensional", "empty", "json"]);
export type ValueKind = z.output<typeof valueKind>;

export const runSelection = runFilters.omit({ procedure_ids: true }).extend({
  procedure_id: id,
  days: z
    .int()
    .min(0)
    .max(3660)
    .default(0)
    .describe(
      "Without `started_after`, keeps to this many days, up to that of the latest matching run. 0 is all time.",
    ),
});
export type RunSelection = z.output<typeof runSelection>;

export const measurementName = z.object({
  phase_name: z.string().min(1).max(1000),
  measurement_name: z.string().min(1).max(1000).describe("The measurement's key, or else its label."),
});
export type MeasurementName = z.output<typeof measurementName>;

/** In every answer. */
export const basis = {
  window: z.object({ started_after: z.string().nullable(), started_before: z.string().nullable() }),
  definitions: z.record(z.string(), z.string()).describe("How each figure is defined."),
};

/** As the run list's filters take it: both ends are inclusive. */
export const period = z.object({ started_after: z.string(), started_before: z.string() });
export type Period = z.output<typeof period>;

export const deploymentMark = z.object({ id, label: z.string(), first_run_at: z.string() });
export type DeploymentMark = z.output<typeof deploymentMark>;

export const yieldFigures = z.object({
  units: z.int().describe(YIELD.units),
  first_pass_yield: figure.describe(YIELD.first_pass_yield),
  final_yield: figure.describe(YIELD.final_yield),
  retest_rate: figure.describe(YIELD.retest_rate),
  first_pass_interval: interval.describe(YIELD.first_pass_interval),
  runs: z.int().describe(YIELD.runs),
  passed_runs: z.int(),
  run_yield: figure.describe(YIELD.run_yield),
  cycle_time_ms: figure.describe(YIELD.cycle_time_ms),
  trouble_rate: figure.describe(YIELD.trouble_rate),
  left_out: z
    .object({ trouble: z.int(), partial: z.int(), simulated: z.int(), preview: z.int(), sample: z.int() })
    .describe(YIELD.left_out),
});
export type YieldFigures = z.output<typeof yieldFigures>;

export const failure = z.object({
  procedure_id: id,
  phase_name: z.string(),
  measurement_name: z.string().nullable().describe("Null for the phase as a whole."),
  label: z.string(),
  runs: z.int(),
});
export type Failure = z.output<typeof failure>;

export const capability = z.object({
  n: z.int().describe(CAPABILITY.n),
  state: z
    .enum(["complete", "one_limit", "no_limits", "no_variation", "one_value", "no_values"])
    .describe("Why some figures are null."),
  mean: figure,
  min: figure,
  max: figure,
  sigma_within: figure.describe(CAPABILITY.sigma_within),
  sigma_overall: figure.describe(CAPABILITY.sigma_overall),
  cp: figure.describe(CAPABILITY.cp),
  cpk: figure.describe(CAPABILITY.cpk),
  cpl: figure,
  cpu: figure,
  pp: figure.describe(CAPABILITY.pp),
  ppk: figure.describe(CAPABILITY.ppk),
  ppl: figure,
  ppu: figure,
  cp_interval: interval,
  cpk_interval: interval,
  pp_interval: interval,
  ppk_interval: interval,
  lcl: figure.describe(CAPABILITY.lcl),
  ucl: figure.describe(CAPABILITY.ucl),
});
export type Capability = z.output<typeof capability>;

export const spec = z.object({ units: z.string().nullable(), lower_limit: figure, upper_limit: figure });

const valuesLeftOut = z.object({
  non_finite: z.int(),
  not_numeric: z.int(),
  other_units: z.int(),
  other_limits: z.int(),
});
export type ValuesLeftOut = z.output<typeof valuesLeftOut>;

export const measurementCapability = capability.extend({
  ...spec.shape,
  without_failures: capability.describe(CAPABILITY.without_failures),
  left_out: valuesLeftOut,
  remarks: z.array(z.string()).describe("What to know before trusting the figures."),
});
export type MeasurementCapability = z.output<typeof measurementCapability>;
