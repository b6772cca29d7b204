import { z } from "zod";
import { checkOutcome, id, logLevel, phaseOutcome } from "./fields.ts";

// How stored results are read back. Fields that an upload added to these shapes come back beside them.

export const validatorOutput = z.looseObject({
  outcome: checkOutcome,
  operator: z.string().nullable(),
  expected_value: z.union([z.boolean(), z.number(), z.string(), z.array(z.number()), z.array(z.string()), z.null()]),
  expression: z.string(),
  is_decisive: z.boolean().nullable(),
  is_expression_only: z.boolean(),
  analytics_expression: z.string().nullable(),
  has_custom_expression: z.boolean(),
});

const validators = z.array(validatorOutput).nullable();

export const aggregationOutput = z.looseObject({
  id: z.string(),
  type: z.string(),
  outcome: checkOutcome.nullable(),
  value: z.union([z.number(), z.string(), z.boolean(), z.null()]),
  unit: z.string().nullable(),
  validators,
});

export const seriesOutput = z.looseObject({
  data: z.array(z.union([z.number(), z.literal(["NaN", "Infinity", "-Infinity"])])),
  units: z.string().nullable(),
  name: z.string().nullable(),
  description: z.string().nullable(),
  validators,
  aggregations: z.array(aggregationOutput).nullable(),
});

export const measurementOutput = z.looseObject({
  id,
  name: z.string(),
  outcome: checkOutcome,
  units: z.string().nullable(),
  validators,
  aggregations: z.array(aggregationOutput).nullable(),
  measured_value: z.unknown().optional(),
  data_series: z.array(seriesOutput).optional().describe("The x axis, then the y axes."),
  docstring: z.string().nullable(),
});

export const phaseOutput = z.looseObject({
  id,
  name: z.string(),
  outcome: phaseOutcome,
  started_at: z.string(),
  ended_at: z.string(),
  duration: z.string(),
  retry_count: z.int(),
  sequence_path: z.string().nullable(),
  docstring: z.string().nullable(),
  measurements: z.array(measurementOutput),
});

export const logOutput = z.looseObject({
  id,
  level: logLevel,
  timestamp: z.string(),
  message: z.string(),
  source_file: z.string(),
  line_number: z.number(),
});
