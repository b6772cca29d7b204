import type { RunOutcome } from "../run/outcomes.ts";
import type { ShiftCounts } from "./view.ts";

/** When the shift that holds `now` began. `starts` are local times of day, so a change of clocks moves none of them. */
export function shiftStart(starts: readonly string[], now: Date): Date {
  const times = starts.flatMap((start) => {
    const [hours, minutes] = start.split(":").map(Number);
    return [-1, 0].map((day) => new Date(now.getFullYear(), now.getMonth(), now.getDate() + day, hours, minutes));
  });
  return new Date(Math.max(...times.map((time) => time.getTime()).filter((time) => time <= now.getTime())));
}

/** `counts` if they are of the present shift, and otherwise zeros. */
export function presentShift(counts: ShiftCounts | undefined, starts: readonly string[], now: Date): ShiftCounts {
  const since = shiftStart(starts, now).toISOString();
  return counts?.since === since ? counts : { since, pass: 0, fail: 0, other: 0 };
}

const COLUMNS = { PASS: "pass", FAIL: "fail", TIMEOUT: "fail", ERROR: "other", ABORTED: "other" } as const;

export function countRun(counts: ShiftCounts, outcome: RunOutcome): ShiftCounts {
  const column = COLUMNS[outcome];
  return { ...counts, [column]: counts[column] + 1 };
}
