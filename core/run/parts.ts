/**
 * The pieces that events, state and record have in common. `start_ms` counts from the start of the execution,
 * and in a record from the start of the attempt.
 */
import { z } from "zod";
import { RUN_OUTCOMES, STAGES } from "./outcomes.ts";

export const metadataSchema = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));
export type Metadata = z.output<typeof metadataSchema>;

export const requirementSchema = z.object({ id: z.string(), link: z.string().optional() });

export const stepSchema = z.object({
  /** Its place among the attempt's steps, which are in the order begun. */
  index: z.int().min(0),
  /** 0 for an outermost step. Its parent is the nearest earlier step that is one less deep. */
  depth: z.int().min(0),
  name: z.string(),
  expected: z.string().optional(),
  actual: z.string().optional(),
  /** Absent while it runs. */
  outcome: z.enum(["PASS", "FAIL", "SKIP", "ERROR"]).optional(),
  /** Why it did not pass. */
  reason: z.string().optional(),
  start_ms: z.number(),
  duration_ms: z.number().optional(),
});
export type Step = z.output<typeof stepSchema>;

export const plugCallSchema = z.object({
  plug_key: z.string(),
  method: z.string(),
  start_ms: z.number(),
  duration_ms: z.number(),
  /** Above 1 where an attempt made too many calls to list: `duration_ms` is then their sum. */
  count: z.int().min(1).optional(),
  /** The type name of what it threw. */
  error: z.string().optional(),
});
export type PlugCall = z.output<typeof plugCallSchema>;

export const attachmentSchema = z.object({
  /** A UUID. It names the stored bytes. */
  id: z.string(),
  name: z.string(),
  mimetype: z.string(),
  /** Bytes. A link has none. */
  size: z.int().min(0).optional(),
  /** Present on a link. */
  url: z.string().optional(),
});
export type Attachment = z.output<typeof attachmentSchema>;

/** The entry that was picked for a plug key. */
export const plugChoiceSchema = z.object({
  key: z.string(),
  name: z.string(),
  tags: z.array(z.string()),
  simulated: z.boolean(),
});
export type PlugChoice = z.output<typeof plugChoiceSchema>;

export const unitSchema = z.object({
  serial_number: z.string(),
  part_number: z.string(),
  revision_number: z.string().optional(),
  batch_number: z.string().optional(),
  /** Serial numbers by key. */
  sub_units: z.record(z.string(), z.string()),
  metadata: metadataSchema,
});
export type Unit = z.output<typeof unitSchema>;

export const localTextSchema = z.union([z.string(), z.record(z.string(), z.string())]);

/** `name` is what the record holds. A screen shows `localize(translations?.name ?? name)`. */
export const namedSchema = z.object({
  name: z.string(),
  description: z.string().optional(),
  translations: z.object({ name: localTextSchema.optional(), description: localTextSchema.optional() }).optional(),
});

export const plannedPhaseSchema = namedSchema.extend({
  key: z.string(),
  /** That of the outermost entry: a group's own setup and teardown in `main` are `main`. */
  stage: z.enum(STAGES),
  /** It runs once for all slots, and its events have no `slot_id`. */
  shared: z.boolean().optional(),
  /** The names of the groups around it, outermost first. */
  groups: z.array(z.string()).optional(),
  /** It is in the setup or teardown of a group, so its passing does not show that anything was tested. */
  supporting: z.boolean().optional(),
  weight: z.number(),
  /** How many times it always runs, where that is more than once. The groups around it multiply it. */
  repeat: z.int().optional(),
  requirements: z.array(requirementSchema).optional(),
});
export type PlannedPhase = z.output<typeof plannedPhaseSchema>;

/** One reason why a run did not pass. */
export const findingSchema = z.object({
  outcome: z.enum(RUN_OUTCOMES).exclude(["PASS"]),
  message: z.string(),
  /** Absent for trouble outside any phase, such as a plug that did not open. */
  phase_key: z.string().optional(),
  /** `PhaseState.attempts[attempt - 1]` has the measurements. */
  attempt: z.int().optional(),
});
export type Finding = z.output<typeof findingSchema>;

export const verdictSchema = z.object({
  outcome: z.enum(RUN_OUTCOMES),
  /** Only beside PASS. */
  marginal: z.boolean(),
  /** Worst first. Empty on a PASS. */
  findings: z.array(findingSchema),
});
export type Verdict = z.output<typeof verdictSchema>;
