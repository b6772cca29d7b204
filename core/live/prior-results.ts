import { z } from "zod";
import type { StationRecord } from "../run/record.ts";

/** A run as `requires` sees it. `procedure` is a name. */
export const priorResult = z.object({
  serial_number: z.string(),
  procedure: z.string(),
  passed: z.boolean(),
  started_at: z.string(),
});
export type PriorResult = z.output<typeof priorResult>;

/** A simulated run says nothing of the unit. A partial run cannot show that it is good, but can that it is bad. */
export function bearsOnRequirements(run: Pick<StationRecord, "simulated" | "partial" | "outcome">): boolean {
  return !run.simulated && !(run.partial && run.outcome === "PASS");
}
