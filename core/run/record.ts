/**
 * The record of one run: the body of `POST /api/v2/runs`. It takes all that TofuPilot's clients send, nulls
 * included, so every field that Jigline adds is optional. `StationRecord` is what the engine writes.
 */
import { z } from "zod";
import { anyJson } from "../format/json-value-schema.ts";
import { CHECK_OUTCOMES, LOG_LEVELS, RUN_OUTCOMES, STAGES } from "./outcomes.ts";
import {
  attachmentSchema,
  metadataSchema,
  plugCallSchema,
  plugChoiceSchema,
  requirementSchema,
  stepSchema,
} from "./parts.ts";
import { LONGEST_BATCH_NUMBER, LONGEST_IDENTIFIER } from "./record-rules.ts";

const timestamp = z.iso.datetime({ offset: true, local: true });
const identifier = z.string().min(1).max(LONGEST_IDENTIFIER);
const name = z.string().min(1).max(1000);
const checkOutcome = z.enum(CHECK_OUTCOMES);

const validatorSchema = z.object({
  outcome: checkOutcome.nullish(),
  operator: z.string().nullish(),
  expected_value: anyJson.optional(),
  expression: z.string().nullish(),
  /** False marks a marginal limit. */
  is_decisive: z.boolean().nullish(),
});
export type RecordValidator = z.output<typeof validatorSchema>;

const aggregationSchema = z.object({
  type: z.string(),
  outcome: checkOutcome.nullish(),
  value: anyJson.optional(),
  unit: z.string().nullish(),
  validators: z.array(validatorSchema).nullish(),
});
export type RecordAggregation = z.output<typeof aggregationSchema>;

const axisSchema = z.object({
  /** Numbers, or text, which is also how `NaN`, `Infinity` and `-Infinity` are written. */
  data: z.array(anyJson),
  key: z.string().optional(),
  name: z.string().nullish(),
  units: z.string().nullish(),
  description: z.string().nullish(),
  validators: z.array(validatorSchema).nullish(),
  aggregations: z.array(aggregationSchema).nullish(),
});
export type RecordAxis = z.output<typeof axisSchema>;

export const recordMeasurementSchema = z.object({
  /** The key. */
  name,
  outcome: checkOutcome,
  measured_value: anyJson.optional(),
  units: z.union([z.string(), z.array(z.string())]).nullish(),
  lower_limit: z.number().nullish(),
  upper_limit: z.number().nullish(),
  validators: z.array(validatorSchema).nullish(),
  aggregations: z.array(aggregationSchema).nullish(),
  x_axis: axisSchema.nullish(),
  y_axis: z.array(axisSchema).nullish(),
  docstring: z.string().nullish(),
  label: z.string().optional(),
  title: z.string().optional(),
  marginal: z.boolean().optional(),
  /** Why it failed or is marginal. */
  reason: z.string().optional(),
  raw_value: anyJson.optional(),
  /** The names of the coordinates, when `measured_value` is rows of coordinates and then the value. */
  dimensions: z.array(z.string()).optional(),
});
export type RecordMeasurement = z.output<typeof recordMeasurementSchema>;

/** One attempt of a phase. */
export const recordPhaseSchema = z.object({
  name,
  outcome: z.enum(["PASS", "FAIL", "SKIP", "ERROR"]),
  started_at: timestamp,
  ended_at: timestamp,
  /** The trace of an error, or else the phase's description. */
  docstring: z.string().nullish(),
  measurements: z.array(recordMeasurementSchema).nullish(),
  retry_count: z.int().min(0).nullish(),
  key: z.string().optional(),
  /** `timeout` goes with FAIL, `aborted` with ERROR, and the other two with SKIP. */
  ending: z.enum(["timeout", "aborted", "repeated", "not_run"]).optional(),
  /** Why it did not pass. */
  error: z.string().optional(),
  /** A later attempt took its place in the verdict. */
  superseded: z.boolean().optional(),
  /** From 0, under `repeat: N`. */
  repeat_index: z.int().min(0).optional(),
  stage: z.enum(STAGES).optional(),
  /** It ran once for all slots. */
  shared: z.boolean().optional(),
  /** The names of the groups around it, outermost first. */
  groups: z.array(z.string()).optional(),
  /** Finer than the two timestamps. */
  duration_ms: z.number().optional(),
  /** Time spent waiting for plugs, before `started_at`. */
  waited_ms: z.number().optional(),
  steps: z.array(stepSchema).optional(),
  /** The operator's answers by component key, bound or not. */
  answers: z.record(z.string(), anyJson).optional(),
  plug_calls: z.array(plugCallSchema).optional(),
  requirements: z.array(requirementSchema).optional(),
});
export type RecordPhase = z.output<typeof recordPhaseSchema>;

export const recordLogSchema = z.object({
  level: z.enum(LOG_LEVELS),
  timestamp,
  message: z.string(),
  source_file: z.string(),
  line_number: z.int(),
  phase_key: z.string().optional(),
  plug_key: z.string().optional(),
});
export type RecordLog = z.output<typeof recordLogSchema>;

export const recordAttachmentSchema = attachmentSchema.extend({ phase_key: z.string().optional() });
export type RecordAttachment = z.output<typeof recordAttachmentSchema>;

export const runRecordSchema = z.object({
  outcome: z.enum(RUN_OUTCOMES),
  /** The server's id. A run of a local folder has the file's `id`, or else the procedure's name. */
  procedure_id: z.string().min(1),
  started_at: timestamp,
  ended_at: timestamp,
  serial_number: identifier,
  deployment_id: z.string().nullish(),
  procedure_version: z.string().max(LONGEST_IDENTIFIER).nullish(),
  operated_by: z.string().nullish(),
  part_number: identifier.nullish(),
  revision_number: identifier.nullish(),
  batch_number: z.string().min(1).max(LONGEST_BATCH_NUMBER).nullish(),
  /** Serial numbers. */
  sub_units: z.array(identifier).nullish(),
  /** On a run that did not pass, the engine says why here. */
  docstring: z.string().nullish(),
  phases: z.array(recordPhaseSchema).nullish(),
  logs: z.array(recordLogSchema).nullish(),
  metadata: metadataSchema.nullish(),
  unit_metadata: metadataSchema.nullish(),
  /** The station's id for the run. Sending it again changes nothing. */
  id: z.guid().optional(),
  format_version: z.int().min(1).optional(),
  procedure_name: z.string().optional(),
  marginal: z.boolean().optional(),
  partial: z.boolean().optional(),
  simulated: z.boolean().optional(),
  /** Shared by the runs of one start. */
  execution_id: z.string().nullish(),
  slot_key: z.string().nullish(),
  slot_name: z.string().nullish(),
  /** The `--tags` expression of a partial run. */
  tags: z.string().optional(),
  parameters: z.record(z.string(), anyJson).optional(),
  plugs: z.array(plugChoiceSchema).optional(),
  /** Their bytes travel apart from the record. */
  attachments: z.array(recordAttachmentSchema).optional(),
});
export type RunRecord = z.output<typeof runRecordSchema>;

type Present<T, Keys extends keyof T> = Omit<T, Keys> & { [Key in Keys]-?: NonNullable<T[Key]> };

export type StationPhase = Present<RecordPhase, "key" | "measurements" | "retry_count" | "stage">;

export type StationRecord = Present<
  Omit<RunRecord, "phases">,
  | "id"
  | "format_version"
  | "procedure_name"
  | "part_number"
  | "marginal"
  | "partial"
  | "simulated"
  | "execution_id"
  | "slot_key"
  | "slot_name"
  | "logs"
  | "plugs"
  | "attachments"
> & { phases: StationPhase[] };
