import { z } from "zod";
import { metadataSchema, plugChoiceSchema } from "../run/parts.ts";
import { recordMeasurementSchema, recordPhaseSchema, runRecordSchema } from "../run/record.ts";
import { attachmentOutput, newAttachment, uploadTarget } from "./attachments.ts";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { metadata, metadataChanges } from "./metadata.ts";
import { defineOperation } from "./operation.ts";
import { logOutput, phaseOutput } from "./results.ts";
import { ADMINS, ENGINEERS, orStations, READERS } from "./rules.ts";
import { runFilters } from "./run-filters.ts";
import { runValues } from "./run-values.ts";

// An open limit arrives from Python as -Infinity or Infinity, and a 64-bit one as digits.
const oldLimit = z.union([z.number(), z.string().regex(/^(-?(\d+|Infinity)|NaN)$/)]).nullish();
const measurementUpload = recordMeasurementSchema.extend({ lower_limit: oldLimit, upper_limit: oldLimit });
export type MeasurementUpload = z.output<typeof measurementUpload>;

const phaseUpload = recordPhaseSchema.extend({
  measurements: z.array(measurementUpload).nullish(),
  sequence_path: z.string().nullish(),
});

export const runUpload = runRecordSchema.extend({
  phases: z.array(phaseUpload).nullish(),
  sequences: z
    .array(z.looseObject({ path: z.string() }))
    .nullish()
    .describe("Kept in the run's record."),
  ...runValues.partial().shape,
  id: id.optional().describe("Makes a resend harmless, as does an Idempotency-Key header."),
  client_run_ref: field.text(255).nullish().describe("The same as an Idempotency-Key header."),
  procedure_id: id,
  serial_number: field.number,
  part_number: field.number.nullish(),
  revision_number: field.number.nullish(),
  batch_number: field.batchNumber.nullish(),
  sub_units: z.array(field.number).max(10_000).nullish(),
  metadata: metadata.nullish(),
  unit_metadata: metadata.nullish(),
  // TofuPilot's newer clients send only a key and a name.
  plugs: z
    .array(
      plugChoiceSchema.extend({ tags: z.array(z.string()).default([]), simulated: z.boolean().default(false) }).loose(),
    )
    .optional(),
});
export type RunUpload = z.output<typeof runUpload>;

export const runSummary = z.object({
  id,
  started_at: z.string(),
  ended_at: z.string(),
  duration: z.string(),
  duration_ms: z.number(),
  outcome: field.runOutcome,
  marginal: z.boolean(),
  partial: z.boolean(),
  simulated: z.boolean(),
  execution_id: z.string().nullable(),
  slot_key: z.string().nullable(),
  slot_name: z.string().nullable(),
  deployment_id: id.nullable(),
  environment: field.environment.nullable(),
  procedure: field.named.extend({ version: z.object({ id, tag: z.string() }).nullable() }),
  unit: z
    .object({
      id,
      serial_number: z.string(),
      sample: field.sample.nullable(),
      part: field.partOfUnit,
      batch: field.numbered.nullable(),
    })
    .describe("Part, revision and batch are as tested."),
  docstring: z.string().nullable(),
  ...field.creation,
  operator: z.string().nullable().describe("`operated_by` as it was sent."),
  operated_by: field.named
    .extend({ email: z.string().nullable() })
    .nullable()
    .describe("A member, found by email address, or a plain name with the nil id."),
  metadata: metadataSchema.optional(),
});
export type RunSummary = z.output<typeof runSummary>;

const runParts = {
  attachments: z.array(attachmentOutput),
  sub_units: z.array(z.object({ id, serial_number: z.string(), part_number: z.string(), part_name: z.string() })),
};

export const runOperations = {
  "runs.create": defineOperation({
    method: "POST",
    path: "/v2/runs",
    summary: "Store a run. Its unit, part, revision, batch and version are created as needed.",
    allow: orStations(ENGINEERS),
    input: runUpload,
    maxBodyBytes: LIMITS.runBytes,
    output: justId,
  }),
  "runs.list": defineOperation({
    method: "GET",
    path: "/v2/runs",
    summary: "List runs.",
    allow: orStations(READERS),
    input: runFilters.extend({
      ...field.paging,
      sort_by: z
        .enum(["started_at", "created_at", "duration", "outcome", "serial_number", "part_number", "revision_number"])
        .default("started_at"),
      sort_order: field.sortOrder,
      include_metadata: z.boolean().default(false),
      include_total: z.boolean().default(false),
    }),
    output: field.pageOf(runSummary),
  }),
  "runs.get": defineOperation({
    method: "GET",
    path: "/v2/runs/{id}",
    summary: "Get a run with its phases, measurements, logs and attachments.",
    allow: orStations(READERS),
    input: justId,
    output: runSummary.extend({
      ...runParts,
      ...runValues.shape,
      phases: z.array(phaseOutput),
      logs: z.array(logOutput),
    }),
  }),
  "runs.get_record": defineOperation({
    method: "GET",
    path: "/v2/runs/{id}/record",
    summary: "Get a run as the record that a station writes, beside its names and attachments.",
    allow: orStations(READERS),
    input: z.object({
      id,
      max_points: z.int32().min(0).optional().describe("Leaves the data of longer series empty."),
    }),
    output: runSummary.extend({
      ...runParts,
      record: runRecordSchema,
      omitted_series: z
        .array(z.object({ phase: z.int(), measurement: z.int(), points: z.int(), measurement_id: id }))
        .describe("What `max_points` left out, by place in the record. Get the measurement to have its series."),
    }),
  }),
  "runs.update": defineOperation({
    method: "PATCH",
    path: "/v2/runs/{id}",
    summary: "Add uploads to a run. Its results cannot be edited.",
    allow: orStations(ENGINEERS),
    input: z.strictObject({ id, attachments: field.anyOf(id) }),
    output: justId,
  }),
  "runs.update_metadata": defineOperation({
    method: "PATCH",
    path: "/v2/runs/{id}/metadata",
    summary: "Set or remove keys of a run's metadata.",
    allow: orStations(ENGINEERS),
    input: z.object({ id, metadata: metadataChanges.optional() }),
    output: justId,
  }),
  "runs.create_attachment": defineOperation({
    method: "POST",
    path: "/v2/runs/{id}/attachments",
    summary: "Start an upload that belongs to a run.",
    allow: orStations(ENGINEERS),
    input: z.object({ id, ...newAttachment }),
    output: uploadTarget,
  }),
  "runs.delete": defineOperation({
    method: "DELETE",
    path: "/v2/runs",
    summary: "Delete runs for good.",
    allow: ADMINS,
    input: z.object({ ids: z.array(id).min(1).max(LIMITS.filterValues) }),
    output: field.deletedIds,
  }),
};
