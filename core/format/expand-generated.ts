import { recordedValue } from "../limits/recorded-value.ts";
import type { EntryContext } from "./build/context.ts";
import { linkDependencies } from "./build/dependencies.ts";
import { enabledEntries } from "./build/draft.ts";
import { expandRows, keyByPosition, type Template } from "./build/entry-list.ts";
import { withinLimits } from "./build/procedure.ts";
import { withTypes } from "./build/rows.ts";
import { makeKeysUnique } from "./build/unique-keys.ts";
import { own } from "./json.ts";
import { checked, type Problems } from "./problems.ts";
import type { Entry, Generated, Procedure } from "./procedure.ts";
import { allEntries, stagesOf } from "./walk.ts";

function contextOf(template: Template, procedure: Procedure, problems: Problems): EntryContext {
  return {
    problems,
    references: [],
    plugKeys: procedure.plugs.map(({ key }) => key),
    subUnitKeys: procedure.unit.sub_units.map(({ key }) => key),
    order: template.order,
    spent: { phases: 0, values: 0, edges: 0 },
    table(request, path) {
      const rows = own(template.tables, JSON.stringify(request));
      if (!rows) problems.error(path, `A generated row cannot choose the data file ${request.file}.`);
      return rows;
    },
  };
}

/**
 * The entries that a generator's rows make. Their `after` edges join only each other, so they run like the phases of a
 * group that stands where `generated` does. `takenKeys` are those of other generators' entries in the same run.
 */
export function expandGenerated(
  generated: Generated,
  rows: unknown[],
  procedure: Procedure,
  takenKeys: Iterable<string> = [],
): Entry[] {
  const template = generated.template as unknown as Template;
  const { written, path, inherited, types } = template;
  return checked(`The rows of "${generated.name}"`, (problems) =>
    withinLimits(problems, () => {
      if (rows.length === 0) problems.error(path, "The generator gave none, so nothing would be tested.");
      const context = contextOf(template, procedure, problems);
      const typed = withTypes(rows.map(recordedValue), types, path, context);
      const drafts = keyByPosition(expandRows(written, typed, undefined, path, inherited, context));
      // What the template depends on is in the `after` of `generated` already.
      for (const draft of drafts) draft.dependsOn &&= [];
      const others = allEntries(stagesOf(procedure)).filter((entry) => entry.key !== generated.key);
      makeKeysUnique([drafts], problems, [...others.map(({ key }) => key), ...takenKeys]);
      linkDependencies([drafts], context, { allowsUnknown: true });
      return enabledEntries(drafts);
    }),
  );
}
