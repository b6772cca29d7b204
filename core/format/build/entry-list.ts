/** A list of phases and groups, with each `for_each` expanded. */
import { isMap, type JsonObject } from "../json.ts";
import { keyFromName } from "../keys.ts";
import type { Path, Problem } from "../problems.ts";
import type { CodeRef, Generated } from "../procedure.ts";
import { KEY_PATTERN, parseBoolean } from "../scalar-schemas.ts";
import { asText } from "../spelling.ts";
import type { EntryContext } from "./context.ts";
import type { Draft, Inherited } from "./draft.ts";
import { buildEntry } from "./entry.ts";
import { buildRows, type ColumnTypes } from "./rows.ts";
import { awaitsRow, columnsOf, fillTemplate, isRowMap, placeholdersIn } from "./template.ts";

type Written = Record<string, unknown>;

/** All that is needed to expand a generator's rows later, with no document and no disk. */
export interface Template {
  written: Written;
  path: Path;
  inherited: Inherited;
  order: EntryContext["order"];
  types?: ColumnTypes;
  /** The rows of the data files that are named within it, by request. */
  tables: Record<string, unknown[]>;
}

/** The lists of a group are left for its entries to fill, since their own rows take precedence. */
function buildFilled(item: unknown, path: Path, inherited: Inherited, context: EntryContext): Draft | undefined {
  const { columns, awaitsRows } = inherited;
  if (!columns || awaitsRows || !isMap(item)) return buildEntry(item, path, inherited, context, buildEntries);
  const isList = (key: string) => key === "setup" || key === "phases" || key === "teardown";
  const fields = Object.entries(item).map(([key, value]) => [
    key,
    isList(key) ? value : fillTemplate(value, columns, [...path, key], context),
  ]);
  return buildEntry(Object.fromEntries(fields), path, inherited, context, buildEntries);
}

const isKey = (name: string) => KEY_PATTERN.test(name);

/** `Rail {rail}` can be depended on as a whole, as `rail`. */
function templateNames({ key, name }: Written): string[] {
  const written = asText(key ?? name);
  if (typeof written !== "string") return [];
  const names = [written.replace(/\{[^{}]*\}/g, " "), written].map(keyFromName);
  return key === undefined ? names : [written, ...names];
}

export function expandRows(
  written: Written,
  rows: unknown[],
  file: string | undefined,
  path: Path,
  outer: Inherited,
  context: EntryContext,
): Draft[] {
  const drafts = rows.flatMap((row, index) => {
    const merged = isRowMap(row) && isRowMap(outer.row) ? { ...outer.row, ...row } : row;
    const inherited = { ...outer, row: merged, columns: { ...outer.columns, ...columnsOf(row) } };
    const note = `row ${index + 1}${file ? ` of ${file}` : ""}`;
    return context.problems.under({ note }, () => buildFilled(written, path, inherited, context)) ?? [];
  });
  const counts = new Map<string, number>();
  for (const { entry } of drafts) counts.set(entry.key, (counts.get(entry.key) ?? 0) + 1);
  const shared = templateNames(written);
  for (const [index, draft] of drafts.entries()) {
    const { key } = draft.entry;
    if (key && counts.get(key) !== 1) draft.entry.key = `${key}_${index + 1}`;
    draft.entry.family = shared.find(isKey);
    draft.names = [...new Set([draft.entry.key, key, ...shared])];
  }
  return drafts;
}

/** Checks all of a template that does not depend on a row. */
function buildWithoutRows(written: Written, path: Path, outer: Inherited, context: EntryContext): Draft | undefined {
  const awaits = (at: Path | undefined) =>
    at !== undefined && at.length > path.length && awaitsRow(written, at.slice(path.length));
  const ignore = (problem: Problem) =>
    problem.code !== "unknown_key" && (awaits(problem.path) || awaits(problem.related));
  const draft = context.problems.under({ ignore }, () =>
    buildFilled(written, path, { ...outer, awaitsRows: true }, context),
  );
  if (!draft) return undefined;
  const names = templateNames(written).filter(isKey);
  draft.entry.key = names[0] ?? draft.entry.key;
  return { ...draft, names: [...new Set([draft.entry.key, ...names])] };
}

function buildGenerated(
  source: { generator: CodeRef; types?: ColumnTypes },
  written: Written,
  path: Path,
  outer: Inherited,
  context: EntryContext,
): Draft[] {
  const tables: Template["tables"] = {};
  const table: EntryContext["table"] = (request, at) => {
    const rows = context.table(request, at);
    if (rows) tables[JSON.stringify(request)] = rows;
    return rows;
  };
  const draft = buildWithoutRows(written, path, outer, { ...context, table });
  if (!draft) return [];
  const { key, name, description, translations, scope, tags } = draft.entry;
  const template: Template = { written, path, inherited: outer, order: context.order, types: source.types, tables };
  const entry: Generated = {
    kind: "generated",
    ...{ key, name, description, translations, scope, tags, after: [] },
    generator: source.generator,
    preview: draft.entry,
    template: template as unknown as JsonObject,
  };
  return [{ ...draft, entry }];
}

function buildItem(item: unknown, path: Path, outer: Inherited, context: EntryContext): Draft[] {
  if (!isMap(item) || !("for_each" in item)) return [buildFilled(item, path, outer, context) ?? []].flat();
  const { for_each, ...written } = item;
  const where = [...path, "for_each"];
  const filled = outer.columns && !outer.awaitsRows ? fillTemplate(for_each, outer.columns, where, context) : for_each;
  const isOff = parseBoolean(written.enabled) === false;
  const source = isOff ? undefined : buildRows(filled, [...new Set(placeholdersIn(written))], where, context);
  if (source && "generator" in source) return buildGenerated(source, written, path, outer, context);
  if (source && !outer.awaitsRows) return expandRows(written, source.rows, source.file, path, outer, context);
  return [buildWithoutRows(written, path, outer, context) ?? []].flat();
}

/** A key that comes out empty, as from a Chinese name, is made from the position. */
export function keyByPosition(drafts: Draft[]): Draft[] {
  for (const [index, draft] of drafts.entries()) {
    if (draft.entry.key) continue;
    draft.entry.key = `phase_${index + 1}`;
    draft.names = [draft.entry.key, ...draft.names.filter(Boolean)];
  }
  return drafts;
}

export function buildEntries(list: unknown[], path: Path, inherited: Inherited, context: EntryContext): Draft[] {
  return keyByPosition(list.flatMap((item, index) => buildItem(item, [...path, index], inherited, context)));
}
