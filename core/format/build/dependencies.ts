/** Finds what each name in a `depends_on` stands for. */
import { SIZE_LIMITS } from "../size-limits.ts";
import { type EntryContext, TooLarge } from "./context.ts";
import type { Draft } from "./draft.ts";
import { type Needs, orderList } from "./list-order.ts";

/** One list among those that run one after the other: the stages, or a group's three. */
interface Stage {
  drafts: Draft[];
  /** The entries of this list that have a name, or hold an entry that has it. */
  byName: Map<string, Set<Draft>>;
  needs: Needs;
}

/** Where an entry stands, at one depth of groups. */
interface Place {
  draft: Draft;
  stages: Stage[];
  stage: Stage;
}

function namesWithin(draft: Draft): string[] {
  return draft.lists.length === 0 ? draft.names : [...draft.names, ...draft.lists.flat().flatMap(namesWithin)];
}

function stageOf(drafts: Draft[]): Stage {
  const byName = new Map<string, Set<Draft>>();
  for (const draft of drafts) {
    for (const name of namesWithin(draft)) byName.set(name, (byName.get(name) ?? new Set()).add(draft));
  }
  return { drafts, byName, needs: new Map() };
}

class Linking {
  constructor(
    private readonly context: EntryContext,
    private readonly allowsUnknown: boolean,
  ) {}

  lists(lists: Draft[][], around: Place[]): void {
    const stages = lists.map(stageOf);
    for (const stage of stages) {
      const enabled = stage.drafts.filter((draft) => draft.enabled);
      for (const draft of enabled) {
        const places = [{ draft, stages, stage }, ...around];
        for (const [index, name] of draft.dependsOn?.entries() ?? []) this.link(draft, index, name, places);
        if (draft.lists.length > 0) this.lists(draft.lists, places);
      }
      orderList(enabled, stage.needs, this.context.problems);
    }
  }

  /** The nearest list that knows the name decides. To wait for a phase outside a group makes the whole group wait. */
  private link(origin: Draft, index: number, name: string, places: Place[]): void {
    const { problems } = this.context;
    const path = [...origin.path, "depends_on", index];
    const cycle = (message: string) =>
      problems.error(path, message, { code: "dependency_cycle", suggestion: `Remove "${name}" here.` });
    const place = places.find(({ stages }) => stages.some((stage) => stage.byName.has(name)));
    if (!place) {
      const known = places.at(-1)?.stages.flatMap((stage) => [...stage.byName.keys()]) ?? [];
      const others = known.filter((other) => !origin.names.includes(other));
      if (!this.allowsUnknown && !name.includes("{"))
        problems.unknown(path, `No phase has the key "${name}".`, name, others);
      return;
    }
    const { draft, stages, stage } = place;
    const targets = stage.byName.get(name);
    // The rows of a for_each share its name, and so may name an earlier phase that has the same.
    const others = [...(targets ?? [])].filter((target) => target.path !== draft.path);
    if (others.length > 0 || (targets && !targets.has(draft)))
      this.wait(place, others.length > 0 ? others : [...(targets ?? [])]);
    else if (stages.slice(0, stages.indexOf(stage)).some((earlier) => earlier.byName.has(name))) {
      // In main it would read as "after setup", and in truth let the phase overlap all the others.
      if (place !== places.at(-1) || origin.path[0] !== "main") return;
      problems.error(path, `"${name}" is a setup phase, and is unknown to the "depends_on" of main.`, {
        code: "unknown_reference",
        suggestion: 'Setup always ends before main starts. To wait for nothing else, write "depends_on: []".',
      });
    } else if (targets) cycle(`"${origin.entry.key}" depends on itself, which is a cycle.`);
    else cycle(`"${origin.entry.key}" depends on "${name}", which runs in a later stage.`);
  }

  private wait({ draft, stage }: Place, targets: Draft[]): void {
    const needs = stage.needs.get(draft) ?? new Set();
    for (const target of targets) if (target.enabled) needs.add(target);
    stage.needs.set(draft, needs);
    this.context.spent.edges += targets.length;
    if (this.context.spent.edges > SIZE_LIMITS.edges) {
      throw new TooLarge(
        [...draft.path, "depends_on"],
        `The phases have more than ${SIZE_LIMITS.edges} dependencies. Put those that are waited for in a group.`,
      );
    }
  }
}

/** Fills in the `after` of every entry. `lists` run one after the other. */
export function linkDependencies(lists: Draft[][], context: EntryContext, { allowsUnknown = false } = {}): void {
  new Linking(context, allowsUnknown).lists(lists, []);
}
