import { cycleText, sortByNeeds } from "../graph.ts";
import { parseLeniently } from "../parse-leniently.ts";
import type { Path, Problems } from "../problems.ts";
import type { Plug, PlugScope } from "../procedure.ts";
import { SCOPE_ALIASES } from "../schema/entry-schema.ts";
import { plugSchema } from "../schema/procedure-schema.ts";
import { buildCode } from "./code-reference.ts";
import type { Context } from "./context.ts";
import { checkDriverConfig } from "./driver-config.ts";
import { KeyList } from "./named.ts";

const SHORTEST_LIVED_FIRST: PlugScope[] = ["phase", "slot", "execution", "station"];
const BUILT_IN_MEMBERS = ["phase", "run", "unit", "measurements", "ui", "log", "attach"];

type Placed = { plug: Plug; path: Path };

function buildPlug(item: unknown, path: Path, context: Context): Placed | undefined {
  const { problems } = context;
  const written = parseLeniently(plugSchema, item, path, problems);
  if (!written) return undefined;
  const { name, description, driver, config = {}, exclusive = true, uses = [], tags = [], scope = "slot" } = written;
  const key = new KeyList("plug", problems).add(written.key, name, path);
  const code = buildCode(written, path, context, "class");
  if (code && driver) problems.error([...path, "driver"], 'A plug is a class or a "driver", not both.');
  if (!code && !driver && !["typescript", "python", "driver"].some((kind) => problems.wasDropped([...path, kind]))) {
    problems.error(path, `The plug "${key}" needs "typescript", "python" or "driver".`);
  }
  if (driver) checkDriverConfig(driver, config, [...path, "config"], problems);
  if (BUILT_IN_MEMBERS.includes(key)) {
    problems.warn(
      path,
      `Phases that ask for "${key}" get the built-in, not this plug.`,
      'Give the plug another "key".',
    );
  }
  const lifetime = scope === "phase" || scope === "station" ? scope : SCOPE_ALIASES[scope];
  return { plug: { key, name, description, code, driver, config, scope: lifetime, exclusive, uses, tags }, path };
}

/** The declared spelling of each key in the `uses` of the map at `path`. Letter case does not count. */
export function resolveUses(uses: string[], known: string[] | undefined, path: Path, problems: Problems): string[] {
  return uses.map((used, index) => {
    const key = known?.find((candidate) => candidate.toLowerCase() === used.toLowerCase());
    if (known && !key) problems.unknown([...path, "uses", index], `No plug has the key "${used}".`, used, known);
    return key ?? used;
  });
}

function groupAlternatives(placed: Placed[], problems: Problems): Map<string, Placed[]> {
  const byKey = new Map<string, Placed[]>();
  for (const entry of placed) {
    const { key, tags } = entry.plug;
    const earlier = byKey.get(key.toLowerCase()) ?? [];
    const isAlike = ({ plug }: Placed) => plug.key !== key || plug.tags.length + tags.length === 0;
    if (earlier.some(isAlike)) {
      const suggestion = 'Give it its own "key", or the very same key and "tags" for --plug-tags to pick it by.';
      problems.error(entry.path, `Another plug has the key "${key}".`, { suggestion });
    } else if (earlier.length > 0 && tags.length === 0) {
      problems.warn(entry.path, `Nothing can pick this entry for "${key}".`, 'Give it "tags", or list it first.');
    }
    byKey.set(key.toLowerCase(), [...earlier, entry]);
  }
  return byKey;
}

function checkUses(placed: Placed[], problems: Problems): void {
  const byKey = groupAlternatives(placed, problems);
  const usedBy = ({ plug }: Placed) => plug.uses.flatMap((key) => byKey.get(key.toLowerCase()) ?? []);
  const lifetime = ({ plug }: Placed) => SHORTEST_LIVED_FIRST.indexOf(plug.scope);
  for (const user of placed) {
    for (const { plug } of usedBy(user).filter((used) => lifetime(used) < lifetime(user))) {
      const message = `"${user.plug.key}" has the scope ${user.plug.scope} and would outlive "${plug.key}", whose scope is ${plug.scope}.`;
      problems.error([...user.path, "uses"], message, {
        suggestion: `Give "${plug.key}" a scope that lives at least as long.`,
      });
    }
  }
  for (const cycle of sortByNeeds(placed, usedBy).cycles) {
    const message = `These plugs use each other in a cycle: ${cycleText(cycle.map(({ plug }) => plug.key))}.`;
    problems.error([...(cycle[0]?.path ?? []), "uses"], message, {
      code: "dependency_cycle",
      suggestion: 'Remove one of the "uses".',
    });
  }
}

export function buildPlugs(list: unknown[], context: Context): { plugs: Plug[]; keys?: string[] } {
  const placed = list.flatMap((item, index) => buildPlug(item, ["plugs", index], context) ?? []);
  const isComplete = placed.length === list.length && (list.length > 0 || !context.problems.wasDropped(["plugs"]));
  const keys = isComplete ? placed.map(({ plug }) => plug.key) : undefined;
  for (const { plug, path } of placed) plug.uses = resolveUses(plug.uses, keys, path, context.problems);
  checkUses(placed, context.problems);
  return { plugs: placed.map(({ plug }) => plug), keys };
}
