/** CSV as spreadsheets and people really save it. */
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { columnIdentity } from "../../core/format/build/template.ts";
import { type DecimalMark, detectDecimalMark, numberText } from "./cell-numbers.ts";

export interface TableOptions {
  /** The file's name in messages. */
  name: string;
  delimiter?: string;
  /** Names that the header should hold. They tell it from a title above it. */
  columns?: readonly string[];
}

export interface Table {
  header: string[];
  /** Trimmed, and as long as the header. Empty rows are left out. */
  rows: { line: number; cells: string[] }[];
  delimiter: string;
  /** For `numberText`. */
  decimal: DecimalMark | undefined;
}

type Row = Table["rows"][number];

/** On a tie the earlier wins, since a comma may also be a decimal mark or part of a title. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_ROWS = 50;

const filled = ({ cells }: Row) => cells.filter(Boolean).length;

async function split(text: string, delimiter: string, to?: number): Promise<Row[]> {
  const { parse } = await import("csv-parse/sync");
  const rows: Row[] = [];
  const on_record = (cells: string[], { lines }: { lines: number }) => {
    const row = { line: lines, cells: cells.map((cell) => cell.trim()) };
    if (filled(row) > 0) rows.push(row);
    return null;
  };
  const relaxed = { relax_column_count: true, relax_quotes: true, ltrim: delimiter !== "\t" };
  parse(text, { delimiter, record_delimiter: "\n", to_line: to ?? null, on_record, ...relaxed });
  return rows;
}

function namedColumns({ cells }: Row, columns: readonly string[]): number {
  const wanted = new Set(columns.map(columnIdentity));
  return new Set(cells.map(columnIdentity).filter((cell) => wanted.has(cell))).size;
}

/** The row that names most of the expected columns, or else the first that is no title. */
function headerIndex(rows: Row[], columns: readonly string[]): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const scores = sample.map((row) => namedColumns(row, columns));
  const best = Math.max(0, ...scores);
  if (best > 0) return scores.indexOf(best);
  const isTitle = (row: Row, index: number) => {
    const next = sample[index + 1];
    const standsApart = next !== undefined && next.line > row.line + 1 && filled(next) > filled(row);
    return filled(row) === 1 || standsApart;
  };
  const index = sample.findIndex((row, at) => !isTitle(row, at));
  // Below a one-word header, `1,5` is a number and not the header of two columns.
  const isData = sample[index]?.cells.every((cell) => !cell || numberText(cell, ".") !== undefined);
  return index === -1 || isData ? 0 : index;
}

async function fitness(text: string, delimiter: string, columns: readonly string[]): Promise<number> {
  const rows = await split(text, delimiter, 4 * SAMPLE_ROWS).catch((): Row[] => []);
  const start = headerIndex(rows, columns);
  const header = rows[start];
  if (!header) return -1;
  const fitting = rows.slice(start).filter(({ cells }) => cells.length === header.cells.length).length / rows.length;
  return 4 * namedColumns(header, columns) + (header.cells.length > 1 ? 2 : 0) + fitting;
}

async function detectDelimiter(text: string, columns: readonly string[]): Promise<string> {
  const scores = await Promise.all(DELIMITERS.map((delimiter) => fitness(text, delimiter, columns)));
  return DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ",";
}

function refuse(name: string, line: number | undefined, message: string, suggestion: string): never {
  throw new JiglineError("invalid_file", message, { position: { file: name, line }, suggestion });
}

function checkShape(header: Row, rows: Row[], delimiter: string, name: string): void {
  const seen = new Set<string>();
  for (const cell of header.cells.filter(Boolean)) {
    if (seen.has(columnIdentity(cell)))
      refuse(name, header.line, `The header has the column "${cell}" twice.`, "Rename one.");
    seen.add(columnIdentity(cell));
  }
  for (const { line, cells } of rows) {
    const stray = cells.find((cell, index) => cell && index >= header.cells.length);
    if (stray === undefined) continue;
    const cure =
      delimiter === ","
        ? "Put a cell that holds a comma in quotes, or write decimals with a point."
        : "Give it a column in the header.";
    refuse(
      name,
      line,
      `This row has more cells than the header on line ${header.line}: "${stray}" has no column.`,
      cure,
    );
  }
}

/** Takes text from `decodeText`. */
export async function parseTable(text: string, { name, columns = [], ...options }: TableOptions): Promise<Table> {
  const [hint = "", hinted] = /^"?sep=(.)"?(?=\n)/i.exec(text) ?? [];
  const body = text.slice(hint.length);
  const delimiter = options.delimiter || hinted || (await detectDelimiter(body, columns));
  const all = await split(body, delimiter).catch((error: unknown) =>
    refuse(
      name,
      undefined,
      `${messageOf(error).slice(0, 200)}.`,
      "Close each quote, and double a quote inside a cell.",
    ),
  );
  const start = headerIndex(all, columns);
  const header = all[start] ?? refuse(name, undefined, `${name} is empty.`, "Give it a header and rows.");
  const isHeaderAgain = ({ cells }: Row) =>
    cells.length > 1 && cells.every((cell, index) => cell === header.cells[index]);
  const data = all.slice(start + 1).filter((row) => !isHeaderAgain(row));
  checkShape(header, data, delimiter, name);
  const named = header.cells.flatMap((cell, index) => (cell ? index : []));
  const rows = data.map(({ line, cells }) => ({ line, cells: named.map((index) => cells[index] ?? "") }));
  const decimal = detectDecimalMark(
    rows.flatMap((row) => row.cells),
    named.length > 1 ? delimiter : ",",
  );
  return { header: header.cells.filter(Boolean), rows, delimiter, decimal };
}
