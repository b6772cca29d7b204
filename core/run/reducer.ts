import { copyOnWrite, type Edit, editSlots, inPlace } from "./draft.ts";
import type { EventOf, RunEvent } from "./events.ts";
import { reducePrompts } from "./reduce-prompts.ts";
import { reduceSlot } from "./reduce-slot.ts";
import { emptyState, type RunState, type SlotState } from "./state.ts";

/**
 * The state after `events`. It never changes `state`, and shares every part that the events leave alone, so a
 * view can compare by identity. Each list that they touch is copied once a call: hand over whole batches.
 */
export function reduce(state: RunState, events: readonly RunEvent[]): RunState {
  const next = { ...state };
  const edit = copyOnWrite();
  for (const event of events) apply(next, event, edit);
  return next;
}

/** The same fold without the copies, for the one owner of a state. An event costs the same however long the run. */
export function reduceInPlace(state: RunState, event: RunEvent): void {
  apply(state, event, inPlace);
}

export function fold(events: Iterable<RunEvent>): RunState {
  const state = emptyState();
  for (const event of events) reduceInPlace(state, event);
  return state;
}

function apply(state: RunState, event: RunEvent, edit: Edit): void {
  state.seq = event.seq;
  state.elapsed_ms = event.at_ms;
  if (event.type === "run_started") start(state, event);
  else if (event.type === "run_crashed") state.errors = event.errors;
  else if (event.type === "run_finished") finish(state, event, edit);
  else if (event.type === "phase_started" || event.type === "plug_status") state.status = "running";
  reducePrompts(state, event, edit);
  if (event.type.startsWith("ui_") && event.type !== "ui_answered") return;
  for (const slot of editSlots(state, event.slot_id, edit)) reduceSlot(slot, event, edit);
  if (event.type === "identify_resolved" && state.slots.every((slot) => slot.unit)) state.status = "running";
}

function start(state: RunState, event: EventOf<"run_started">): void {
  const { execution_id, started_at, procedure_id, procedure, parameters, deployment_id, tags, plugs } = event;
  Object.assign(state, { execution_id, started_at, procedure_id, procedure, parameters, deployment_id, tags });
  state.partial = tags !== undefined;
  state.simulated = plugs.some((plug) => plug.simulated);
  // No leading spread: V8 would give each slot a new hidden class, and slow every later event.
  state.slots = event.slots.map(
    ({ key, name, run_id }): SlotState => ({
      key,
      name,
      run_id,
      metadata: {},
      phases: [],
      current: 0,
      weight_done: 0,
      weight_total: 0,
      plugs: plugs.map((plug) => ({ ...plug })),
      logs: [],
      attachments: [],
      station_errors: [],
    }),
  );
}

function finish(state: RunState, event: EventOf<"run_finished">, edit: Edit): void {
  state.status = "finished";
  state.outcome = event.outcome;
  state.prompts = [];
  for (const { slot_id, outcome, marginal, findings } of event.verdicts) {
    for (const slot of editSlots(state, slot_id, edit)) slot.verdict = { outcome, marginal, findings };
  }
}
