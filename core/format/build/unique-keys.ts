import { UniqueKeys } from "../keys.ts";
import type { Problems } from "../problems.ts";
import type { Draft } from "./draft.ts";

/** Within one list of main or of a group's phases, a repeated key is refused. */
function refuseRepeats(drafts: Draft[], problems: Problems): void {
  const seen = new Set<string>();
  for (const { entry, path, hasWrittenKey } of drafts) {
    if (seen.has(entry.key) && (path.at(-2) === "main" || path.at(-2) === "phases")) {
      const suggestion = 'Give this one its own "key".';
      problems.error([...path, hasWrittenKey ? "key" : "name"], `Another phase here has the key "${entry.key}".`, {
        suggestion,
      });
    }
    seen.add(entry.key);
  }
}

function flatten(drafts: Draft[], problems: Problems): Draft[] {
  const enabled = drafts.filter((draft) => draft.enabled);
  refuseRepeats(enabled, problems);
  const inner = (draft: Draft) =>
    draft.entry.kind === "group" ? draft.lists.flatMap((list) => flatten(list, problems)) : [];
  return enabled.flatMap((draft) => [draft, ...inner(draft)]);
}

/** A key that is repeated elsewhere, as by "Power" in both setup and teardown, gets a number. Earlier lists keep theirs. */
export function makeKeysUnique(lists: Draft[][], problems: Problems, taken: Iterable<string> = []): void {
  const drafts = lists.flatMap((list) => flatten(list, problems));
  const used = new Set(taken);
  const repeats = drafts.filter(({ entry }) => used.has(entry.key) || !used.add(entry.key));
  const keys = new UniqueKeys(used);
  for (const draft of repeats) {
    draft.entry.key = keys.take(draft.entry.key);
    draft.names.push(draft.entry.key);
  }
}
