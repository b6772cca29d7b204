/** The rows of a `for_each`, in each of its forms. */
import { adviceOnNumber, quoted } from "../issue-wording.ts";
import { parseLeniently } from "../parse-leniently.ts";
import type { Path } from "../problems.ts";
import type { CodeRef } from "../procedure.ts";
import { parseBoolean } from "../scalar-schemas.ts";
import { type ColumnType, forEachSchema, type WrittenItems, type WrittenSource } from "../schema/for-each-schema.ts";
import { SIZE_LIMITS } from "../size-limits.ts";
import { asText, isSpelled, parseDecimal, spelled } from "../spelling.ts";
import { buildCode } from "./code-reference.ts";
import { combinations, permutations, product } from "./combinatorics.ts";
import { type EntryContext, TooLarge } from "./context.ts";
import { findColumn, isRowMap } from "./template.ts";

export type ColumnTypes = Record<string, ColumnType>;
export type RowSource = { rows: unknown[]; file?: string } | { generator: CodeRef; types?: ColumnTypes };

const SELECTIONS = ["permutations", "combinations", "combinations_with_replacement"] as const;
const FORMS = ["file", "product", ...SELECTIONS, "typescript", "python"] as const;
const MOST_LISTS = 100;

function converted(cell: unknown, type: ColumnType): unknown {
  if (type === "boolean")
    return parseBoolean(cell) ?? (asText(cell) === "1" || (asText(cell) === "0" ? false : undefined));
  const text = asText(cell);
  if (typeof text !== "string") return undefined;
  if (type === "text" || type === "string") return text;
  const number = isSpelled(cell) ? cell.$number : parseDecimal(text);
  const fits = typeof number === "number" && (type === "number" || Number.isInteger(number));
  return fits ? spelled(text, number) : undefined;
}

export function withTypes(
  rows: unknown[],
  types: ColumnTypes | undefined,
  path: Path,
  { problems }: EntryContext,
): unknown[] {
  if (!types) return rows;
  return rows.map((row, index) => {
    const typed = isRowMap(row) ? { ...row } : {};
    for (const [name, type] of Object.entries(types)) {
      const where = [...path, "types", name];
      const column = findColumn(typed, name);
      if (column === undefined) {
        problems.unknown(where, `The rows have no column "${name}".`, name, Object.keys(typed));
        continue;
      }
      const cell = typed[column];
      const value = cell === "" || cell === null ? (/text|string/.test(type) ? cell : null) : converted(cell, type);
      if (value !== undefined) typed[column] = value;
      else
        problems.error(where, `Row ${index + 1} has ${quoted(cell)} in "${name}", which is no ${type}.`, {
          suggestion: adviceOnNumber(cell),
        });
    }
    return isRowMap(row) ? typed : row;
  });
}

function itemsOf(written: WrittenItems, columns: string[], path: Path, context: EntryContext): unknown[] | undefined {
  if (Array.isArray(written)) return written;
  const { file, encoding, delimiter, decimal, types } = written;
  const named = [...new Set([...Object.keys(types ?? {}), ...columns])];
  const rows = context.table({ file, encoding, delimiter, decimal, types, columns: named }, [...path, "file"]);
  return rows && withTypes(rows, types, path, context);
}

function productRows(
  lists: Record<string, WrittenItems>,
  path: Path,
  context: EntryContext,
): Iterable<unknown> | undefined {
  const names = Object.keys(lists);
  if (names.length > MOST_LISTS) throw new TooLarge(path, `A product may have at most ${MOST_LISTS} lists.`);
  const items = Object.entries(lists).map(([name, list]) => itemsOf(list, [], [...path, name], context));
  if (items.includes(undefined)) return undefined;
  if (names.length === 0) return [];
  return withinLimit(product(items as unknown[][]), path).map((row) =>
    Object.fromEntries(names.map((name, index) => [name, row[index]])),
  );
}

function withinLimit<Row>(rows: Iterable<Row>, path: Path): Row[] {
  const taken: Row[] = [];
  for (const row of rows) {
    if (taken.push(row) > SIZE_LIMITS.phases) {
      throw new TooLarge(path, `This "for_each" has more than ${SIZE_LIMITS.phases} rows, the limit on phases.`);
    }
  }
  return taken;
}

function rowsOfSource(
  source: WrittenSource,
  columns: string[],
  path: Path,
  context: EntryContext,
): Iterable<unknown> | undefined {
  if (source.file) return itemsOf({ ...source, file: source.file }, columns, path, context);
  if (source.product) return productRows(source.product, [...path, "product"], context);
  const form = SELECTIONS.find((name) => source[name]);
  const selection = form && source[form];
  const items = selection && itemsOf(selection.of, [], [...path, form, "of"], context);
  if (!items) return undefined;
  const size = selection.r ?? items.length;
  if (size > MOST_LISTS) throw new TooLarge(path, `A row may have at most ${MOST_LISTS} items. Set "r".`);
  if (items.length === 0) return [];
  return form === "permutations" ? permutations(items, size) : combinations(items, size, form !== "combinations");
}

/** `columns` are those that the template names. Undefined where a fault, or a file not yet read, leaves no rows. */
export function buildRows(value: unknown, columns: string[], path: Path, context: EntryContext): RowSource | undefined {
  const { problems } = context;
  if (Array.isArray(value)) withinLimit(value, path);
  const written = parseLeniently(forEachSchema, value, path, problems);
  if (!written) return undefined;
  const source = Array.isArray(written) ? undefined : written;
  if (source && FORMS.filter((form) => source[form] !== undefined).length !== 1) {
    const wasFaulty = FORMS.some((form) => problems.wasDropped([...path, form]));
    if (!wasFaulty) problems.error(path, `"for_each" takes a list, or exactly one of ${FORMS.join(", ")}.`);
    return undefined;
  }
  const generator = source && buildCode(source, path, context);
  if (generator) return { generator, types: source.types };
  const found = source ? rowsOfSource(source, columns, path, context) : (written as unknown[]);
  const rows = found && withinLimit(found, path);
  if (rows?.length)
    return { rows: source?.file ? rows : withTypes(rows, source?.types, path, context), file: source?.file };
  // To go on with no phases would pass units that were never tested.
  if (rows)
    problems.error(path, `${source?.file ?? '"for_each"'} has no rows.`, {
      suggestion: 'Add rows, or set "enabled: false".',
    });
  return undefined;
}
