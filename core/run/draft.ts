import type { AttemptState, PhaseState, RunState, SlotState } from "./state.ts";

/**
 * Gives `parent[key]` in a form that may be changed. The pure reducer copies it first, once for a whole batch.
 * The owner of a state changes it in place.
 */
export type Edit = <Parent extends object, Key extends keyof Parent>(
  parent: Parent,
  key: Key,
) => NonNullable<Parent[Key]>;

export const inPlace: Edit = (parent, key) => parent[key] as NonNullable<(typeof parent)[typeof key]>;

export function copyOnWrite(): Edit {
  const copies = new Set<unknown>();
  return (parent, key) => {
    const shared = inPlace(parent, key);
    if (copies.has(shared)) return shared;
    const copy = (Array.isArray(shared) ? shared.slice() : { ...shared }) as typeof shared;
    copies.add(copy);
    parent[key] = copy;
    return copy;
  };
}

/** The slot that an event names, or all of them. */
export function editSlots(state: RunState, slotKey: string | undefined, edit: Edit): SlotState[] {
  const slots = edit(state, "slots");
  if (slotKey === undefined) return slots.map((_, index) => edit(slots, index));
  const index = slots.findIndex((slot) => slot.key === slotKey);
  return index < 0 ? [] : [edit(slots, index)];
}

/** Searches outward from the current phase, where the next event nearly always belongs. */
function indexOfPhase({ phases, current }: SlotState, key: string): number | undefined {
  for (let distance = 0; distance < phases.length; distance++) {
    if (phases[current + distance]?.key === key) return current + distance;
    if (distance <= current && phases[current - distance]?.key === key) return current - distance;
  }
  return undefined;
}

export function editPhase(slot: SlotState, key: string, edit: Edit): PhaseState | undefined {
  const index = indexOfPhase(slot, key);
  if (index === undefined) return undefined;
  slot.current = index;
  return edit(edit(slot, "phases"), index);
}

export function editLastAttempt(phase: PhaseState | undefined, edit: Edit): AttemptState | undefined {
  return phase?.attempts.length ? edit(edit(phase, "attempts"), phase.attempts.length - 1) : undefined;
}

/** Users choose keys, and `__proto__` is a valid one. Null removes the key. */
export function withKey<Value>(map: Record<string, Value>, key: string, value: Value | null): Record<string, Value> {
  if (value !== null) return { ...map, [key]: value };
  return Object.fromEntries(Object.entries(map).filter(([other]) => other !== key));
}
