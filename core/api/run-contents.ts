import { z } from "zod";
import * as field from "./fields.ts";
import { anyOf, id, justId, timestamp } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { measurementOutput, phaseOutput, validatorOutput } from "./results.ts";
import { orStations, READERS } from "./rules.ts";
import { runOriginFilters } from "./run-filters.ts";

const measurementType = z.enum(["numeric", "boolean", "string", "multidimensional", "empty", "json"]);

const sharedFilters = {
  procedure_id: id,
  ids: anyOf(id).describe("Of runs."),
  ...runOriginFilters,
  started_after: timestamp.optional(),
  started_before: timestamp.optional(),
  duration_min: field.duration.optional(),
  duration_max: field.duration.optional(),
  exclude_retries: z.boolean().default(true).describe("Leaves out attempts that a later one replaced."),
  sort_order: field.sortOrder,
  ...field.paging,
};

const inRun = {
  retry_count: z.int(),
  is_final_attempt: z.boolean(),
  run_id: id,
  serial_number: z.string(),
  sample: field.sample.nullable(),
};

const runOfResult = z.object({ id, outcome: field.runOutcome, serial_number: z.string() });

const logEntry = z.object({
  id,
  level: field.logLevel,
  message: z.string(),
  source_file: z.string(),
  line_number: z.number(),
  run: z.object({ id, outcome: field.runOutcome, started_at: z.string() }),
  unit: z.object({ id, serial_number: z.string() }),
  procedure: field.named,
  ...field.creation,
});

export const runContentOperations = {
  "phases.list": defineOperation({
    method: "GET",
    path: "/v2/phases",
    summary: "List the phases of a procedure's runs.",
    allow: orStations(READERS),
    input: z.object({
      ...sharedFilters,
      names: anyOf(z.string()),
      outcomes: anyOf(field.phaseOutcome),
      run_outcomes: anyOf(field.runOutcome),
      sort_by: z.enum(["started_at", "duration", "outcome", "serial_number", "phase_name"]).default("started_at"),
    }),
    output: field.pageOf(
      z.object({
        id,
        name: z.string(),
        outcome: field.phaseOutcome,
        started_at: z.string(),
        ended_at: z.string(),
        duration_ms: z.int(),
        sequence_path: z.string().nullable(),
        run_outcome: field.runOutcome,
        ...inRun,
      }),
    ),
  }),
  "phases.get": defineOperation({
    method: "GET",
    path: "/v2/phases/{id}",
    summary: "Get one attempt of a phase, with its measurements.",
    allow: orStations(READERS),
    input: justId,
    output: phaseOutput.extend({ run: runOfResult, procedure: field.named }),
  }),
  "measurements.list": defineOperation({
    method: "GET",
    path: "/v2/measurements",
    summary: "List the measurements of a procedure's runs.",
    allow: orStations(READERS),
    input: z.object({
      ...sharedFilters,
      phase_name: z.string().optional(),
      phase_names: anyOf(z.string()),
      measurement_name: z.string().optional(),
      outcomes: anyOf(field.runOutcome).describe("Of the run."),
      measurement_outcomes: anyOf(field.checkOutcome),
      measurement_types: anyOf(measurementType),
      value_min: z.number().optional(),
      value_max: z.number().optional(),
      value_bool: z.boolean().optional(),
      value_strings: anyOf(z.string()),
      sort_by: z
        .enum(["started_at", "value", "outcome", "serial_number", "phase_name", "measurement_name"])
        .default("started_at"),
    }),
    output: field.pageOf(
      z.object({
        id,
        phase_name: z.string(),
        measurement_name: z.string(),
        started_at: z.string(),
        value: z.number().nullable().describe("Null for NaN and the infinities, which are in `string_value`."),
        bool_value: z.boolean().nullable(),
        string_value: z.string().nullable(),
        units: z.string().nullable(),
        measurement_outcome: field.checkOutcome,
        measurement_type: measurementType,
        validators: z.array(validatorOutput).nullable(),
        ...inRun,
      }),
    ),
  }),
  "measurements.get": defineOperation({
    method: "GET",
    path: "/v2/measurements/{id}",
    summary: "Get a measurement, with its series.",
    allow: orStations(READERS),
    input: justId,
    output: measurementOutput.extend({ phase: field.named, run: runOfResult, procedure: field.named }),
  }),
  "logs.list": defineOperation({
    method: "GET",
    path: "/v2/logs",
    summary: "List log lines across runs.",
    allow: orStations(READERS),
    input: z.object({
      procedure_ids: anyOf(id),
      search_query: field.searchQuery,
      levels: anyOf(field.logLevel),
      timestamp_after: timestamp.optional(),
      timestamp_before: timestamp.optional(),
      source_files: anyOf(z.string()),
      run_ids: anyOf(id),
      run_outcomes: anyOf(field.runOutcome),
      ...runOriginFilters,
      sort_by: z.enum(["created_at", "level", "run_id", "outcome"]).default("created_at"),
      sort_order: field.sortOrder,
      ...field.paging,
    }),
    output: field.pageOf(logEntry),
  }),
  "logs.get": defineOperation({
    method: "GET",
    path: "/v2/logs/{id}",
    summary: "Get a log line.",
    allow: orStations(READERS),
    input: justId,
    output: logEntry,
  }),
};
