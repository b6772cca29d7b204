import { inert, paint } from "./paint.ts";

type Cell = string | number | boolean | null | undefined;

const WORD_COLOURS = new Map<string, "green" | "red" | "yellow">([
  ["PASS", "green"],
  ["ready", "green"],
  ["online", "green"],
  ["FAIL", "red"],
  ["TIMEOUT", "red"],
  ["failed", "red"],
  ["ERROR", "yellow"],
]);

function cellText(cell: Cell): string {
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  return cell === null || cell === undefined || cell === "" ? "-" : inert(String(cell)).replace(/\s+/g, " ");
}

function aligned(rows: string[][], style: (text: string, row: number, column: number) => string): string {
  const widthOf = (column: number): number => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = (rows[0] ?? []).map((_, column) => widthOf(column));
  const lines = rows.map((cells, row) =>
    cells.map((text, column) => style(text, row, column) + " ".repeat((widths[column] ?? 0) - text.length)).join("  "),
  );
  return lines.map((line) => line.trimEnd()).join("\n");
}

function coloured(text: string): string {
  const colour = WORD_COLOURS.get(text);
  return colour ? paint(colour, text) : text;
}

/** A row an item, under the headings that are the keys of `columns`. */
export function table<Item>(items: Item[], columns: Record<string, (item: Item) => Cell>, whenEmpty: string): string {
  if (items.length === 0) return whenEmpty;
  const rows = items.map((item) => Object.values(columns).map((read) => cellText(read(item))));
  return aligned([Object.keys(columns), ...rows], (text, row) => (row === 0 ? paint("dim", text) : coloured(text)));
}

/** A line a fact: its name, then its value. */
export function facts(values: Record<string, Cell>): string {
  const rows = Object.entries(values).map(([name, value]) => [name, cellText(value)]);
  return aligned(rows, (text, _, column) => (column === 0 ? paint("dim", text) : coloured(text)));
}
