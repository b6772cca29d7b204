import { z } from "zod";
import { componentSchema } from "../format/components.ts";
import { localTextSchema } from "../run/parts.ts";
import { errorSchema } from "./reply.ts";
import { screenSettings } from "./settings.ts";

const procedureChoice = z.object({
  id: z.string(),
  name: localTextSchema,
  description: localTextSchema.optional(),
  version: z.string().optional(),
  /** A preview or development deployment. */
  preview: z.boolean(),
});
export type ProcedureChoice = z.output<typeof procedureChoice>;

const selectedProcedure = procedureChoice.extend({
  /** Changes whenever the procedure's files may have, so that no picture is taken from a stale cache. */
  revision: z.string(),
  start: z.enum(["together", "independent"]),
  /** The names of measurements that were written by language, by the name that their results carry. */
  measurement_names: z.record(z.string(), localTextSchema),
  simulated: z.boolean(),
  /** The tags of the plugs chosen. */
  plug_tags: z.array(z.string()),
  /** Only some main phases run. */
  partial: z.boolean(),
});
export type SelectedProcedure = z.output<typeof selectedProcedure>;

const slotView = z.object({
  key: z.string(),
  name: z.string(),
  translations: z.object({ name: localTextSchema.optional() }).optional(),
  /** What `identify` must answer. */
  identity_form: z.array(componentSchema),
  /** A unit that was scanned and has not started yet. */
  pending: z.object({ serial_number: z.string(), part_number: z.string() }).nullable(),
  /** The key in `runs` of the slot's present or last run. It is cleared by the next scan. */
  run: z.string().nullable(),
  /** It takes no unit now. */
  busy: z.boolean(),
});
export type SlotView = z.output<typeof slotView>;

export const shiftCounts = z.object({
  since: z.iso.datetime(),
  pass: z.int(),
  /** FAIL and TIMEOUT. */
  fail: z.int(),
  /** ERROR and ABORTED. */
  other: z.int(),
});
export type ShiftCounts = z.output<typeof shiftCounts>;

/** All that a screen shows apart from the runs. It is sent whole whenever any of it changes. */
export const stationView = z.object({
  name: z.string(),
  /** `none` where the station is not enrolled; `refused` where the server no longer accepts its credential. */
  link: z.enum(["connected", "away", "refused", "none"]),
  queue: z.object({ queued: z.int(), parked: z.int(), last_refusal: z.string().optional() }),
  shift: shiftCounts,
  operator: z.object({ name: z.string() }).nullable(),
  sign_in: z.object({
    required: z.boolean(),
    /** Whether anyone has a badge, and whether anyone has a PIN. */
    badge: z.boolean(),
    pin: z.boolean(),
    /** Those who have a PIN. */
    operators: z.array(z.object({ id: z.string(), name: z.string() })),
  }),
  procedures: z.array(procedureChoice),
  /** Null until one is chosen. A station's first and only procedure is chosen for it. */
  procedure: selectedProcedure.nullable(),
  slots: z.array(slotView),
  /** What a technician should know, such as a journal that cannot be written or a procedure that does not load. */
  problem: errorSchema.nullable(),
  settings: screenSettings,
});
export type StationView = z.output<typeof stationView>;
