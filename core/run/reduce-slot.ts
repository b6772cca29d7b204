import { type Edit, editPhase, withKey } from "./draft.ts";
import type { EventOf, RunEvent } from "./events.ts";
import { reducePhase, setDone } from "./reduce-phase.ts";
import type { SlotState } from "./state.ts";

export function reduceSlot(slot: SlotState, event: RunEvent, edit: Edit): void {
  switch (event.type) {
    case "plan":
      slot.phases = event.phases.map((phase) => ({ status: "pending", done: 0, attempts: [], ...phase }));
      slot.weight_total = event.phases.reduce((sum, phase) => sum + phase.weight, 0);
      break;
    case "identify_resolved":
      slot.unit = event.unit;
      slot.operated_by = event.operated_by;
      slot.start_ms = event.at_ms;
      break;
    case "run_updated":
      applyUpdate(slot, event);
      break;
    case "station_error":
      edit(slot, "station_errors").push(event.message);
      break;
    case "abort_requested":
      slot.abort = { reason: slot.abort?.reason ?? event.reason, forced: event.forced };
      break;
    case "plug_status":
      slot.plugs = slot.plugs.map((plug) => (plug.key === event.plug_key ? { ...plug, status: event.status } : plug));
      break;
    case "phase_log":
    case "plug_log": {
      const { type: _type, seq: _seq, slot_id: _slot, ...entry } = event;
      edit(slot, "logs").push(entry);
      break;
    }
    case "attachment_added": {
      const { type: _type, seq: _seq, slot_id: _slot, at_ms: _at, ...attachment } = event;
      edit(slot, "attachments").push(attachment);
      break;
    }
    case "group_restarted":
      for (const key of event.phase_keys) reopen(slot, key, edit);
      break;
    default:
      if ("phase_key" in event) reducePhase(slot, event, edit);
  }
}

function reopen(slot: SlotState, key: string, edit: Edit): void {
  const phase = editPhase(slot, key, edit);
  if (!phase) return;
  phase.status = "pending";
  phase.skip_reason = undefined;
  if (phase.repeat === undefined) setDone(slot, phase, 0);
}

export type RunFacts = Pick<SlotState, "unit" | "metadata" | "operated_by">;
export type RunUpdate = Pick<EventOf<"run_updated">, "target" | "key" | "value">;

export function applyUpdate(slot: RunFacts, { target, key, value }: RunUpdate): void {
  const { unit } = slot;
  const text = value === null ? undefined : String(value);
  if (target === "operated_by") slot.operated_by = text;
  else if (target === "run_metadata") slot.metadata = withKey(slot.metadata, key, value);
  else if (!unit) return;
  else if (target === "unit_metadata") slot.unit = { ...unit, metadata: withKey(unit.metadata, key, value) };
  else if (target === "sub_units") slot.unit = { ...unit, sub_units: withKey(unit.sub_units, key, text ?? null) };
  else slot.unit = { ...unit, [key]: text };
}
