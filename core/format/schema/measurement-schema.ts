import { z } from "zod";
import { CHECK_OUTCOMES } from "../../run/outcomes.ts";
import { localText } from "../local-text.ts";
import { OPERATORS } from "../measurement.ts";
import {
  anyValue,
  boolean,
  exactText,
  identifier,
  integer,
  jsonValue,
  number,
  oneOf,
  text,
  trimmed,
} from "../scalar-schemas.ts";
import { asText, plain } from "../spelling.ts";

export const codeKeys = {
  typescript: text(1000, 1)
    .optional()
    .describe("file.ts:name. Without :name, the default export, or the export named as the file."),
  python: text(1000, 1)
    .optional()
    .describe("package.module:name or folder/file.py:name. Without :name, the file's name."),
};
export const codeSchema = z.strictObject(codeKeys);
export type WrittenCode = z.output<typeof codeSchema>;

export const description = localText(50_000).optional().describe("Free text, kept in the record.");
const unit = text(50).optional().describe("Free text, such as V or mA.");
const presetOutcome = oneOf(CHECK_OUTCOMES).optional().describe("PASS or FAIL stands in place of a check.");

const percentage = z
  .preprocess(
    trimmed,
    z
      .string()
      .max(30)
      .regex(/^(±|\+\/-)? ?(\d+([.,]\d+)?|\.\d+)\s?%$/, 'must be like 0.05 or "1%"'),
  )
  .transform((written) => ({ percent: Number(written.replace(",", ".").replace(/[^\d.]/g, "")) }));

const validatorSchema = z.strictObject({
  operator: oneOf(OPERATORS).optional().describe("How the value is compared."),
  expected_value: anyValue
    .optional()
    .describe("What it is compared with. On an axis, a list is compared point by point."),
  expression: text(1000).optional().describe("Shown in place of the operator and value."),
  outcome: presetOutcome,
  is_decisive: boolean.optional().describe("False makes it a marginal limit."),
  ...codeKeys,
});
export type WrittenValidator = z.output<typeof validatorSchema>;

export const limitsSchema = z
  .strictObject({
    min: number().describe("Lowest passing value, inclusive."),
    max: number().describe("Highest passing value, inclusive."),
    equals: anyValue.describe("The one passing value."),
    matches: exactText(2000).describe("A regular expression to be found in the text."),
    nominal: number().describe("The target value. Needs tolerance."),
    tolerance: z
      .union([percentage, number(z.number().min(0))], 'must be like 0.05 or "1%"')
      .describe('Allowed distance from nominal: 0.05 or "1%".'),
    marginal_min: number().describe("Below this, a passing value is flagged marginal."),
    marginal_max: number().describe("Above this, a passing value is flagged marginal."),
    validators: z.array(validatorSchema).max(1000).describe("Limits by operator, and custom checks."),
  })
  .partial();
export type WrittenLimits = z.output<typeof limitsSchema>;

const aggregationSchema = z.strictObject({
  type: text(100, 1).describe(
    "min, max, mean, median, std, rms, sum, count and peak_to_peak are computed. The phase sets any other.",
  ),
  unit,
  value: jsonValue.optional().describe("Used when the phase sets none."),
  outcome: presetOutcome,
  ...limitsSchema.shape,
});
export type WrittenAggregation = z.output<typeof aggregationSchema>;

const aggregations = z
  .array(aggregationSchema)
  .max(1000)
  .optional()
  .describe("Figures of the whole series, with their limits.");

const axisSchema = z.strictObject({
  key: identifier.optional().describe("Its name in code. Default: from the legend."),
  legend: text(200).optional().describe("Its name on charts."),
  unit,
  description: text(50_000).optional().describe("Free text, kept in the record."),
  data: z
    .preprocess(plain, z.array(z.union([z.number(), z.string()])))
    .optional()
    .describe("Used when the phase sets none."),
  aggregations,
  ...limitsSchema.shape,
});
export type WrittenAxis = z.output<typeof axisSchema>;

const dimensionSchema = z.strictObject({
  key: identifier.optional().describe("Default: from the name."),
  name: text(200).optional().describe("The coordinate's name on charts."),
  legend: text(200).optional().describe("The same as name."),
  unit,
});

export const measurementSchema = z.strictObject({
  name: localText(200, 1).describe("What people read."),
  key: identifier.optional().describe("Its name in code and in the record. Default: from the name."),
  unit,
  description,
  ...limitsSchema.shape,
  aggregations,
  title: text(200).optional().describe("Title of its chart."),
  x_axis: axisSchema.optional().describe("Makes it a series."),
  y_axis: z.array(axisSchema).min(1).max(1000).optional().describe("One axis for each trace."),
  dimensions: z
    .array(z.preprocess(asText, z.union([z.string().min(1).max(200), dimensionSchema])))
    .min(1)
    .max(16)
    .optional()
    .describe("The coordinates of a series that is filled point by point."),
  transform: codeSchema.optional().describe("A function applied to the value before the limits."),
  precision: integer(-15, 30).optional().describe("Decimal places, rounded as Python's round does, before the limits."),
  stop_on_fail: boolean.optional().describe("A failure here stops the run, even under on_first_failure: continue."),
});
export type WrittenMeasurement = z.output<typeof measurementSchema>;
