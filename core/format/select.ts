/** What `--tags` and `--plug-tags` choose. */
import { JiglineError } from "../errors/error.ts";
import { sortByNeeds } from "./graph.ts";
import { nearestWord } from "./nearest-word.ts";
import type { Entry, Plug } from "./procedure.ts";
import { parseTagExpression, type TagTest } from "./tag-expression.ts";

/** A slip in `simulator` must not quietly drive the real instruments. */
function refuseMisspeltTags(plugs: readonly Plug[], tags: readonly string[]): void {
  const known = plugs.flatMap((plug) => plug.tags);
  if (!known.includes("simulator")) return;
  for (const tag of tags) {
    const meant = known.includes(tag) ? undefined : nearestWord(tag, ["simulator"]);
    if (!meant) continue;
    throw new JiglineError("invalid_argument", `No plug has the tag "${tag}".`, {
      argument: "--plug-tags",
      suggestion: `Did you mean "${meant}"?`,
    });
  }
}

/** For each key, the entry that has most of `tags`, or else the first. Each comes after the plugs that it uses. */
export function selectPlugs(plugs: readonly Plug[], tags: readonly string[] = []): Plug[] {
  const wanted = tags.flatMap((tag) => tag.split(/[\s,]+/)).filter(Boolean);
  refuseMisspeltTags(plugs, wanted);
  const score = (plug: Plug) => plug.tags.filter((tag) => wanted.includes(tag)).length;
  const chosen = new Map<string, Plug>();
  for (const plug of plugs) {
    const rival = chosen.get(plug.key);
    if (!rival || score(plug) > score(rival)) chosen.set(plug.key, plug);
  }
  return sortByNeeds(chosen.values(), (plug) => plug.uses.flatMap((key) => chosen.get(key) ?? [])).order;
}

function selected(entry: Entry, test: TagTest, leftOut: Entry[]): Entry | undefined {
  if (entry.kind !== "group") return test(entry.tags) ? entry : undefined;
  const leftOutInside: Entry[] = [];
  const phases = selectList(entry.phases, test, leftOutInside);
  if (phases.length === 0) return undefined;
  for (const inner of leftOutInside) leftOut.push(inner);
  return { ...entry, phases };
}

function selectList(entries: readonly Entry[], test: TagTest, leftOut: Entry[]): Entry[] {
  const removed = new Map<string, Entry>();
  const kept = entries.flatMap((entry) => {
    const chosen = selected(entry, test, leftOut);
    if (chosen) return chosen;
    removed.set(entry.key, entry);
    leftOut.push(entry);
    return [];
  });
  // Whoever waited for a removed entry now waits for what that one waited for.
  return kept.map((entry) => {
    const reached = new Set(entry.after);
    for (const key of reached) for (const earlier of removed.get(key)?.after ?? []) reached.add(earlier);
    return { ...entry, after: [...reached].filter((key) => !removed.has(key)) };
  });
}

/** The main entries that match. A group keeps its setup and teardown if any of its phases does. */
export function selectByTags(main: readonly Entry[], expression: string): { main: Entry[]; left_out: Entry[] } {
  const left_out: Entry[] = [];
  return { main: selectList(main, parseTagExpression(expression), left_out), left_out };
}
