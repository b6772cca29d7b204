/**
 * The events of one execution: one start, of all its slots. The engine emits them, the journal stores them and
 * `reduce` folds them. An event without `slot_id` concerns every slot.
 */
import { z } from "zod";
import type { ErrorFields } from "../errors/error.ts";
import { answerSchema, componentSchema } from "../format/components.ts";
import type { Json } from "../format/json.ts";
import { measurementResultSchema } from "../limits/result.ts";
import { ATTEMPT_OUTCOMES, LOG_LEVELS, RUN_OUTCOMES } from "./outcomes.ts";
import {
  attachmentSchema,
  namedSchema,
  plannedPhaseSchema,
  plugCallSchema,
  plugChoiceSchema,
  stepSchema,
  unitSchema,
  verdictSchema,
} from "./parts.ts";

export const PROTOCOL_VERSION = "1.0";
/** The `phase_key` of the identity form. */
export const IDENTIFY_KEY = "identify_unit";

const json = z.unknown() as z.ZodType<Json>;

/** Thirty years either way. A number beyond it is damage, and could not be written as a date. */
const LONGEST_MS = 1e12;
const milliseconds = () => z.number().min(-LONGEST_MS).max(LONGEST_MS);

function event<Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) {
  return z.object({
    type: z.literal(type),
    /** From 0 in each execution. */
    seq: z.int(),
    /** Milliseconds since `started_at`, by a monotonic clock. */
    at_ms: milliseconds(),
    slot_id: z.string().optional(),
    ...shape,
  });
}

const ofPhase = { phase_key: z.string() };
const ofPrompt = { request_id: z.string(), phase_key: z.string() };
const logLine = {
  level: z.enum(LOG_LEVELS),
  message: z.string(),
  source_file: z.string().optional(),
  line_number: z.int().optional(),
};

const runEvents = () =>
  [
    event("run_started", {
      procedure_id: z.string(),
      protocol_version: z.literal(PROTOCOL_VERSION),
      execution_id: z.string(),
      started_at: z.iso.datetime(),
      procedure: namedSchema.extend({ version: z.string().optional() }),
      /** Those that take part, each with the id of its run. */
      slots: z.array(z.object({ key: z.string(), name: z.string(), run_id: z.string() })),
      plugs: z.array(plugChoiceSchema),
      parameters: z.record(z.string(), json),
      deployment_id: z.string().optional(),
      /** The expression that makes this a partial run. */
      tags: z.string().optional(),
    }),
    event("plan", { phases: z.array(plannedPhaseSchema) }),
    event("identify_resolved", { unit: unitSchema, operated_by: z.string().optional() }),
    /** A phase or a bound answer changed something. Null removes it. */
    event("run_updated", {
      target: z.enum(["unit", "sub_units", "unit_metadata", "run_metadata", "operated_by"]),
      key: z.string(),
      value: z.union([z.string(), z.number(), z.boolean()]).nullable(),
    }),
    /** Trouble outside any phase. It makes the run ERROR. */
    event("station_error", { message: z.string() }),
    /** `forced` ends teardown too. */
    event("abort_requested", { reason: z.string(), forced: z.boolean() }),
    event("run_crashed", { stderr_tail: z.string(), errors: z.array(z.unknown() as z.ZodType<ErrorFields>) }),
    /** The verdicts of all slots are one line, so that a crash keeps all of them or none. */
    event("run_finished", {
      outcome: z.enum(RUN_OUTCOMES),
      exit_code: z.int(),
      verdicts: z.array(verdictSchema.extend({ slot_id: z.string() })),
    }),
  ] as const;

const phaseEvents = () =>
  [
    event("phase_started", {
      ...ofPhase,
      /** From 1, through all retries and repeats. */
      attempt: z.int(),
      started_at: z.string(),
      /** Which of the runs that `repeat` asks for this is, from 0. It replaces earlier attempts with the same index. */
      repeat_index: z.int().optional(),
      retry_count: z.int(),
      deadline_ms: z.number().optional(),
      waited_ms: z.number().optional(),
    }),
    event("phase_finished", {
      ...ofPhase,
      attempt: z.int(),
      outcome: z.enum(ATTEMPT_OUTCOMES),
      duration_ms: milliseconds(),
      error: z.string().optional(),
      trace: z.string().optional(),
      /** The function asked to run again. */
      repeated: z.boolean().optional(),
      /** Another attempt is to follow. */
      retrying: z.boolean().optional(),
      /** Those that the attempt's end added or judged anew, such as one with limits and no value. */
      measurements: z.array(measurementResultSchema).optional(),
      plug_calls: z.array(plugCallSchema).optional(),
    }),
    /** Only `run_if` leaves a phase out on purpose. */
    event("phase_skipped", {
      ...ofPhase,
      reason: z.enum(["run_if", "stopped", "setup_failed", "station_error", "aborted"]),
    }),
    /** A group is about to run again, so its phases are pending once more. */
    event("group_restarted", { group_key: z.string(), phase_keys: z.array(z.string()) }),
    event("phase_log", { ...ofPhase, ...logLine }),
    /** `value` is null for axes. A series that grows is announced now and then, and at the attempt's end. */
    event("measurement_recorded", {
      ...ofPhase,
      name: z.string(),
      value: json,
      unit: z.string().nullable(),
      measurement: measurementResultSchema,
    }),
    /** A raw value that awaits its `transform`, so that a crash keeps it. `measurement_recorded` follows. */
    event("measurement_taken", { ...ofPhase, measurement: measurementResultSchema }),
    event("attachment_added", { ...ofPhase, ...attachmentSchema.shape }),
    event("step_updated", { ...ofPhase, step: stepSchema }),
    /** Null ends it. */
    event("countdown", { ...ofPhase, label: z.string(), ends_ms: z.number().nullable() }),
    event("plug_status", { plug_key: z.string(), status: z.enum(["opening", "open", "closed", "failed"]) }),
    event("plug_log", { plug_key: z.string(), ...logLine }),
  ] as const;

const promptEvents = () =>
  [
    event("ui_request", {
      ...ofPrompt,
      requires_input: z.boolean(),
      components: z.array(componentSchema),
      deadline_ms: z.number().optional(),
    }),
    /** Merged, so that the latest wins. The journal keeps only a sample. */
    event("ui_update", { request_id: z.string(), key: z.string(), value: json }),
    /** From `ui.set`: the whole component as it is now. */
    event("ui_changed", { request_id: z.string(), component: componentSchema }),
    event("ui_answered", { ...ofPrompt, values: z.record(z.string(), answerSchema) }),
    event("ui_auto_continue", { ...ofPrompt, source: z.enum(["display_only", "pre_baked"]) }),
    event("ui_error", {
      request_id: z.string().nullable(),
      field: z.string().nullable(),
      reason: z.enum([
        "parse_error",
        "unknown_request",
        "missing_required",
        "invalid_value",
        "unknown_field",
        "invalid_state",
      ]),
      message: z.string(),
    }),
    event("ui_timeout", ofPrompt),
    event("ui_closed", { request_id: z.string() }),
  ] as const;

/** Lazy, since a run only writes events and building these schemas would slow its start. */
export const runEventSchema = z.lazy(() =>
  z.discriminatedUnion("type", [...runEvents(), ...phaseEvents(), ...promptEvents()]),
);
export type RunEvent = z.output<typeof runEventSchema>;
export type EventOf<Type extends RunEvent["type"]> = Extract<RunEvent, { type: Type }>;

type Unstamped<Event> = Event extends RunEvent ? Omit<Event, "seq" | "at_ms"> : never;
/** An event before it has its place in the stream. */
export type EventBody = Unstamped<RunEvent>;

/** Why an answer was refused. The prompt stays open. */
export type AnswerRefusal = Pick<EventOf<"ui_error">, "field" | "reason" | "message">;
