// The older routes, which TofuPilot's OpenHTF integration still calls. Its client sends null for what is unset.
import { z } from "zod";
import { newAttachment } from "./attachments.ts";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS, ENGINEERS, orStations, READERS } from "./rules.ts";

const optionalText = z.string().nullish();
const limit = z.union([z.number(), z.string()]).nullish();
const milliseconds = z.number().min(0).max(Date.UTC(9999, 0));
const subUnits = z.array(z.object({ serial_number: field.number }));

const measurement = z.object({
  name: z.string(),
  outcome: z.enum([...field.checkOutcome.options, "PARTIALLY_SET", "SKIPPED"]),
  measured_value: z.unknown().optional(),
  units: z.union([z.string(), z.array(z.string())]).nullish(),
  lower_limit: limit,
  upper_limit: limit,
  validators: z.array(z.string()).nullish(),
  docstring: optionalText,
});

const phase = z.object({
  name: z.string(),
  outcome: field.phaseOutcome,
  start_time_millis: milliseconds,
  end_time_millis: milliseconds,
  docstring: optionalText,
  measurements: z.array(measurement).nullish(),
});

const step = z.object({
  name: z.string(),
  started_at: field.timestamp,
  duration: field.duration,
  step_passed: z.boolean(),
  measurement_value: z.unknown().optional(),
  measurement_unit: optionalText,
  limit_low: limit,
  limit_high: limit,
});

export const v1Run = z.object({
  unit_under_test: z.object({
    serial_number: field.number,
    part_number: field.number.nullish(),
    part_name: field.text(255).nullish(),
    revision: field.number.nullish(),
    batch_number: field.batchNumber.nullish(),
  }),
  run_passed: z.boolean(),
  procedure_id: field.text(255).nullish().describe("A UUID, or a short identifier such as FVT1."),
  procedure_name: field.text(255).nullish().describe("An unknown name or short identifier creates the procedure."),
  procedure_version: optionalText,
  started_at: field.timestamp.nullish(),
  duration: field.duration.nullish(),
  phases: z.array(phase).nullish(),
  steps: z.array(step).nullish(),
  sub_units: subUnits.nullish(),
  logs: z
    .array(
      z.object({
        level: field.logLevel,
        timestamp: field.timestamp,
        message: z.string(),
        source_file: optionalText,
        line_number: z.int().nullish(),
      }),
    )
    .nullish(),
});
export type V1Run = z.output<typeof v1Run>;

const storedRun = z.looseObject({
  id,
  created_at: z.string(),
  started_at: z.string(),
  ended_at: z.string(),
  duration: z.string(),
  outcome: field.runOutcome,
  procedure: field.named,
  procedure_version: z.object({ id, value: z.string() }).nullable(),
  unit: z.object({
    id,
    serial_number: z.string(),
    batch: field.numbered.nullable(),
    revision: z.object({ id, identifier: z.string(), component: field.named.extend({ part_number: z.string() }) }),
  }),
  attachments: z.array(
    z.object({ id, filename: z.string(), content_type: z.string().nullable(), size: z.number().nullable() }),
  ),
});

export const v1Operations = {
  "v1.create_run": defineOperation({
    method: "POST",
    path: "/v1/runs",
    summary: "Store a run, in the older shape.",
    allow: orStations(ENGINEERS),
    input: v1Run,
    maxBodyBytes: LIMITS.runBytes,
    output: z.object({ id, url: z.string(), message: z.string() }),
  }),
  "v1.list_runs": defineOperation({
    method: "GET",
    path: "/v1/runs",
    summary: "Get every run of a unit, latest first.",
    allow: orStations(READERS),
    input: z.object({ serial_number: field.knownNumber }),
    output: z.array(storedRun),
  }),
  "v1.delete_run": defineOperation({
    method: "DELETE",
    path: "/v1/runs/{id}",
    summary: "Delete a run for good.",
    allow: ADMINS,
    input: justId,
    output: justId,
  }),
  "v1.update_unit": defineOperation({
    method: "PATCH",
    path: "/v1/units/{serial_number}",
    summary: "Put sub-units in a unit.",
    allow: ENGINEERS,
    input: z.object({ serial_number: field.knownNumber, sub_units: subUnits.max(LIMITS.filterValues) }),
    output: justId,
  }),
  "v1.delete_unit": defineOperation({
    method: "DELETE",
    path: "/v1/units/{serial_number}",
    summary: "Delete a unit and its runs for good.",
    allow: ADMINS,
    input: z.object({ serial_number: field.knownNumber }),
    output: justId,
  }),
  "v1.initialize_upload": defineOperation({
    method: "POST",
    path: "/v1/uploads/initialize",
    summary: "Start an upload.",
    allow: orStations(ENGINEERS),
    input: z.object({ name: newAttachment.name, mimeType: newAttachment.content_type.nullable() }),
    output: z.object({ id, uploadUrl: z.string() }),
  }),
  "v1.sync_upload": defineOperation({
    method: "POST",
    path: "/v1/uploads/sync",
    summary: "Add an upload to a run.",
    allow: orStations(ENGINEERS),
    input: z.object({ upload_id: id, run_id: id }),
    output: z.object({ id, success: z.boolean() }),
  }),
};
