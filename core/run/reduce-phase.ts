import type { MeasurementResult } from "../limits/result.ts";
import { type Edit, editLastAttempt, editPhase } from "./draft.ts";
import type { EventOf, RunEvent } from "./events.ts";
import type { AttemptState, PhaseState, SlotState } from "./state.ts";

type PhaseEvent = Extract<RunEvent, { phase_key: string }>;

/** A journal with a damaged line may name a phase or an attempt that never began. Such an event changes nothing. */
export function reducePhase(slot: SlotState, event: PhaseEvent, edit: Edit): void {
  const phase = editPhase(slot, event.phase_key, edit);
  if (!phase) return;
  if (event.type === "phase_started") begin(phase, event, edit);
  else if (event.type === "phase_skipped") skip(slot, phase, event);
  else {
    const attempt = editLastAttempt(phase, edit);
    if (!attempt || attempt.outcome) return;
    if (event.type === "phase_finished") finish(slot, phase, attempt, event, edit);
    else reduceAttempt(attempt, event, edit);
  }
}

export function setDone(slot: SlotState, phase: PhaseState, done: number): void {
  slot.weight_done += (done - phase.done) * phase.weight;
  phase.done = done;
}

function begin(phase: PhaseState, event: EventOf<"phase_started">, edit: Edit): void {
  const { attempt, retry_count, repeat_index = 0, deadline_ms, waited_ms, at_ms: start_ms } = event;
  const attempts = edit(phase, "attempts");
  if (retry_count > 0) {
    const replaced = attempts.findLastIndex((earlier) => earlier.repeat_index === repeat_index);
    if (replaced >= 0) edit(attempts, replaced).superseded = true;
  }
  attempts.push({ attempt, retry_count, repeat_index, start_ms, deadline_ms, waited_ms, measurements: [], steps: [] });
  phase.status = "running";
}

function skip(slot: SlotState, phase: PhaseState, { reason, at_ms }: EventOf<"phase_skipped">): void {
  if (reason !== "run_if") phase.status = "not_run";
  else phase.status = phase.attempts.length > 0 ? "finished" : "omitted";
  phase.skip_reason = reason;
  phase.skipped_ms = at_ms;
  setDone(slot, phase, 1);
}

function finish(
  slot: SlotState,
  phase: PhaseState,
  attempt: AttemptState,
  event: EventOf<"phase_finished">,
  edit: Edit,
): void {
  attempt.outcome = event.outcome;
  attempt.duration_ms = event.duration_ms;
  attempt.error = event.error;
  attempt.trace = event.trace;
  attempt.repeated = event.repeated;
  attempt.plug_calls = event.plug_calls;
  attempt.countdown = undefined;
  for (const measurement of event.measurements ?? []) keep(edit(attempt, "measurements"), measurement);
  if (attempt.steps.some((step) => !step.outcome)) {
    attempt.steps = attempt.steps.map((step) =>
      step.outcome
        ? step
        : { ...step, outcome: "ERROR", reason: "Cut short.", duration_ms: event.at_ms - step.start_ms },
    );
  }
  if (event.retrying) return;
  setDone(slot, phase, (attempt.repeat_index + 1) / (phase.repeat ?? 1));
  if (phase.done >= 1) phase.status = "finished";
}

function keep(measurements: MeasurementResult[], measurement: MeasurementResult): void {
  const index = measurements.findLastIndex(({ name }) => name === measurement.name);
  if (index < 0) measurements.push(measurement);
  else measurements[index] = measurement;
}

function reduceAttempt(attempt: AttemptState, event: PhaseEvent, edit: Edit): void {
  switch (event.type) {
    case "measurement_taken":
    case "measurement_recorded":
      keep(edit(attempt, "measurements"), event.measurement);
      break;
    case "step_updated": {
      const steps = edit(attempt, "steps");
      steps[Math.min(event.step.index, steps.length)] = event.step;
      break;
    }
    case "countdown": {
      const { label, at_ms, ends_ms } = event;
      attempt.countdown = ends_ms === null ? undefined : { label, start_ms: at_ms, ends_ms };
      break;
    }
    case "ui_answered":
      attempt.answers = { ...attempt.answers, ...event.values };
      break;
  }
}
