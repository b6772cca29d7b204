import { z } from "zod";
import { anyJson } from "../format/json-value-schema.ts";
import { CHECK_OUTCOMES } from "../run/outcomes.ts";

const outcome = z.enum(CHECK_OUTCOMES);
export type CheckOutcome = z.output<typeof outcome>;

export const validatorResultSchema = z.object({
  outcome,
  operator: z.string().optional(),
  expected_value: anyJson.optional(),
  expression: z.string().optional(),
  is_decisive: z.boolean(),
});
export type ValidatorResult = z.output<typeof validatorResultSchema>;

export const aggregationResultSchema = z.object({
  type: z.string(),
  outcome,
  value: anyJson,
  unit: z.string().optional(),
  validators: z.array(validatorResultSchema),
});
export type AggregationResult = z.output<typeof aggregationResultSchema>;

export const axisResultSchema = z.object({
  key: z.string(),
  /** The legend. */
  name: z.string(),
  units: z.string().optional(),
  description: z.string().optional(),
  data: z.array(anyJson),
  validators: z.array(validatorResultSchema),
  aggregations: z.array(aggregationResultSchema),
});
export type AxisResult = z.output<typeof axisResultSchema>;

/** A judged measurement, in the shape of the record. Non-finite numbers are `NaN`, `Infinity` and `-Infinity` as text. */
export const measurementResultSchema = z.object({
  /** The key. */
  name: z.string(),
  label: z.string(),
  outcome,
  marginal: z.boolean(),
  /** Why it failed or is marginal, for people. */
  reason: z.string().optional(),
  /** Null when missing, and absent beside axes. With `dimensions`, rows of coordinates and then the value. */
  measured_value: anyJson.optional(),
  /** Before `transform` and `precision`, where the measurement has either. */
  raw_value: anyJson.optional(),
  /** With `dimensions`, one for each column. */
  units: z.union([z.string(), z.array(z.string())]).optional(),
  /** The names of the coordinates. */
  dimensions: z.array(z.string()).optional(),
  docstring: z.string().optional(),
  title: z.string().optional(),
  validators: z.array(validatorResultSchema),
  aggregations: z.array(aggregationResultSchema).optional(),
  x_axis: axisResultSchema.optional(),
  y_axis: z.array(axisResultSchema).optional(),
});
export type MeasurementResult = z.output<typeof measurementResultSchema>;
