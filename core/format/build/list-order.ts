import { cycleText, sortByNeeds } from "../graph.ts";
import type { Problems } from "../problems.ts";
import type { Draft } from "./draft.ts";

/** What each entry of one list waits for. */
export type Needs = Map<Draft, Set<Draft>>;

const keysOf = (drafts: Iterable<Draft>) => Array.from(drafts, (draft) => draft.entry.key);

function reversed(needs: Needs): Needs {
  const neededBy: Needs = new Map();
  for (const [draft, targets] of needs) {
    for (const target of targets) neededBy.set(target, (neededBy.get(target) ?? new Set()).add(draft));
  }
  return neededBy;
}

function dependants(draft: Draft, neededBy: Needs): Set<Draft> {
  const found = new Set(neededBy.get(draft));
  for (const dependant of found) for (const further of neededBy.get(dependant) ?? []) found.add(further);
  return found;
}

/**
 * An entry without `depends_on` waits for all before it, except those that depend on it. It needs edges only to the
 * ones that no such entry has waited for yet, which keeps their number linear.
 */
function withListOrder(drafts: Draft[], written: Needs): Needs {
  const neededBy = reversed(written);
  const needs: Needs = new Map();
  let open: Draft[] = [];
  for (const [index, draft] of drafts.entries()) {
    const waits = new Set(written.get(draft));
    if (draft.dependsOn === undefined) {
      const later = dependants(draft, neededBy);
      const stillOpen = open.filter((earlier) => later.has(earlier));
      const skipsALink = stillOpen.some((earlier) => earlier.dependsOn === undefined);
      for (const earlier of skipsALink ? drafts.slice(0, index) : open) if (!later.has(earlier)) waits.add(earlier);
      open = stillOpen;
    }
    needs.set(draft, waits);
    open.push(draft);
  }
  return needs;
}

function reportCycle(cycle: Draft[], drafts: Draft[], isWritten: boolean, problems: Problems): void {
  // List order only points backwards, so each cycle has a `depends_on` that points forwards.
  const steps = cycle.map((from, index) => ({ from, to: cycle[(index + 1) % cycle.length] ?? from }));
  const forward = steps.find(({ from, to }) => drafts.indexOf(to) > drafts.indexOf(from)) ?? steps[0];
  if (!forward) return;
  const [from, to] = keysOf([forward.from, forward.to]);
  const cause = isWritten ? '"depends_on" makes' : 'List order and "depends_on" together make';
  const suggestion = isWritten ? `Remove "${to}" from the "depends_on" of "${from}".` : `Move "${to}" above "${from}".`;
  problems.error([...forward.from.path, "depends_on"], `${cause} a cycle: ${cycleText(keysOf(cycle))}.`, {
    code: "dependency_cycle",
    suggestion,
  });
}

/** Sets the `after` of one list's entries from what they depend on and from their order. */
export function orderList(drafts: Draft[], written: Needs, problems: Problems): void {
  const cyclesIn = (needs: Needs) => sortByNeeds(drafts, (draft) => needs.get(draft) ?? []).cycles.slice(0, 10);
  const writtenCycles = written.size > 0 ? cyclesIn(written) : [];
  for (const cycle of writtenCycles) reportCycle(cycle, drafts, true, problems);
  if (writtenCycles.length > 0) return;
  const needs = withListOrder(drafts, written);
  for (const cycle of written.size > 0 ? cyclesIn(needs) : []) reportCycle(cycle, drafts, false, problems);
  for (const draft of drafts) draft.entry.after = keysOf(needs.get(draft) ?? []);
}
