import type { EventBody, RunEvent } from "./events.ts";
import { EXIT_CODES, worstOutcome } from "./outcomes.ts";
import type { RunState, SlotState } from "./state.ts";
import { verdictOf } from "./verdict.ts";

export function finishedEvent(state: RunState): Extract<EventBody, { type: "run_finished" }> {
  const verdicts = state.slots.map((slot) => ({ slot_id: slot.key, ...verdictOf(slot) }));
  // A slot that was left empty says nothing about the units in the others.
  const ofUnits = verdicts.filter((_, index) => state.slots[index]?.unit);
  const outcome = worstOutcome((ofUnits.length > 0 ? ofUnits : verdicts).map((verdict) => verdict.outcome)) ?? "ERROR";
  return { type: "run_finished", outcome, exit_code: EXIT_CODES[outcome], verdicts };
}

function cutShort(slot: SlotState, now: number, error: string): EventBody[] {
  return slot.phases.flatMap(({ key, status, attempts }): EventBody[] => {
    const about = { slot_id: slot.key, phase_key: key };
    const last = attempts.at(-1);
    if (last && !last.outcome) {
      const duration_ms = now - last.start_ms;
      return [{ type: "phase_finished", ...about, attempt: last.attempt, outcome: "ABORTED", duration_ms, error }];
    }
    return status === "pending" ? [{ type: "phase_skipped", ...about, reason: "aborted" }] : [];
  });
}

/** The events that close an execution whose engine died. After them no slot can pass. */
export function lostStationEvents(state: RunState): EventBody[] {
  const reason = "The station stopped in the middle of this run.";
  return [
    { type: "abort_requested", reason, forced: true },
    ...state.slots.flatMap((slot) => cutShort(slot, state.elapsed_ms, reason)),
  ];
}

/** Places an event straight after the last one of `state`. */
export function following(state: RunState, body: EventBody): RunEvent {
  return { ...body, seq: state.seq + 1, at_ms: state.elapsed_ms };
}
