/** What OpenHTF's JSON has held since 2016. It has no version, so nearly all is optional. */
import { z } from "zod";
import type { Json } from "../../../core/format/json.ts";
import { RUN_OUTCOMES } from "../../../core/run/outcomes.ts";

const json = z.unknown() as z.ZodType<Json>;
const millis = z.number().min(0).max(Date.UTC(9999, 0));
const text = z.string().nullish();

/** Some releases wrote a named tuple as a list. */
function tuple<Shape extends z.ZodRawShape>(shape: Shape) {
  const named = (items: unknown[]) => Object.fromEntries(Object.keys(shape).map((key, index) => [key, items[index]]));
  return z.preprocess((value) => (Array.isArray(value) ? named(value) : value), z.object(shape));
}

const unit = z.union([z.string(), tuple({ name: text, code: text, suffix: text, description: text })]);
export type HtfUnit = z.output<typeof unit>;

const measurement = z.object({
  outcome: text,
  measured_value: json.optional(),
  validators: z.array(json).nullish(),
  units: unit.nullish(),
  dimensions: z.array(unit).nullish(),
  docstring: text,
});
export type HtfMeasurement = z.output<typeof measurement>;

const phase = z.object({
  name: text,
  descriptor_id: json.optional(),
  outcome: text,
  result: json.optional(),
  marginal: z.boolean().nullish(),
  start_time_millis: millis.nullish(),
  end_time_millis: millis.nullish(),
  measurements: z.record(z.string(), measurement).nullish(),
  /** The oldest records keep values apart from their declarations. */
  measured_values: z.record(z.string(), json).nullish(),
  attachments: z.record(z.string(), tuple({ data: text, mimetype: text, sha1: text })).nullish(),
  options: z.record(z.string(), z.unknown()).nullish(),
  subtest_name: text,
  codeinfo: tuple({ name: text, docstring: text }).nullish(),
});
export type HtfPhase = z.output<typeof phase>;

export const htfRecord = z.object({
  dut_id: json.optional(),
  station_id: json.optional(),
  outcome: z.enum(RUN_OUTCOMES),
  outcome_details: z.array(tuple({ code: json.optional(), description: json.optional() })).nullish(),
  marginal: z.boolean().nullish(),
  start_time_millis: millis,
  end_time_millis: millis.nullish(),
  metadata: z.record(z.string(), json).nullish(),
  phases: z.array(phase).nullish(),
  diagnoses: z
    .array(z.object({ result: json, description: text, component: z.object({ name: text }).nullish() }))
    .nullish(),
  log_records: z
    .array(
      tuple({
        level: z.union([z.number(), z.string()]).nullish(),
        logger_name: text,
        source: text,
        lineno: z.int().nullish(),
        timestamp_millis: millis.nullish(),
        message: json.optional(),
      }),
    )
    .nullish(),
});
export type HtfRecord = z.output<typeof htfRecord>;

/** Authors put any type where text belongs. */
export function textOf(value: Json | undefined): string {
  if (value === undefined || value === null) return "";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export function isoOf(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
}
