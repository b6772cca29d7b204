import { z } from "zod";

const key = z.string().min(1).max(200);
const values = z.record(z.string().max(200), z.unknown());

/** All that a screen can ask of a station. `slot` is a slot's key. */
export const screenCommand = z.discriminatedUnion("type", [
  /**
   * Puts a unit in a slot, by default the first free one. `values` answers the identity form. An independent slot
   * starts at once; slots that start together start when the last is filled.
   */
  z.object({ type: z.literal("identify"), slot: key.optional(), values }),
  /** Starts the slots that are filled, and leaves the others empty. */
  z.object({ type: z.literal("start_now") }),
  /** Takes out a unit that is waiting for the other slots. */
  z.object({ type: z.literal("clear_slot"), slot: key }),
  /** Tests the last unit of one slot again, or of every idle slot. */
  z.object({ type: z.literal("run_again"), slot: key.optional() }),
  /** The first answer wins. A later one is refused with `conflict`. */
  z.object({ type: z.literal("answer"), request_id: key, values }),
  z.object({ type: z.literal("abort"), slot: key.optional() }),
  /** Ends teardown too. */
  z.object({ type: z.literal("force_stop"), slot: key.optional() }),
  z.object({ type: z.literal("select_procedure"), id: key }),
  /** Either `badge`, or `pin` with the id of the `operator`. */
  z.object({ type: z.literal("sign_in"), badge: key.optional(), operator: key.optional(), pin: key.optional() }),
  z.object({ type: z.literal("sign_out") }),
]);
export type ScreenCommand = z.output<typeof screenCommand>;
