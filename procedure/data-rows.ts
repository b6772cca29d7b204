/** The rows of a `for_each` file. */
import { type ErrorFields, JiglineError } from "../core/errors/error.ts";
import type { TableRequest } from "../core/format/build/context.ts";
import { columnIdentity } from "../core/format/build/template.ts";
import { keyFromName } from "../core/format/keys.ts";
import { parseDecimal, spelled } from "../core/format/spelling.ts";
import { numberText } from "./files/cell-numbers.ts";
import { decodeText } from "./files/decode-text.ts";
import { readDocument } from "./files/document.ts";
import { parseTable, type Table } from "./files/parse-table.ts";
import { type ReadOptions, readBytes } from "./files/read-bytes.ts";

export interface DataRows {
  rows: unknown[];
  warning?: ErrorFields;
}

/** A column goes by the procedure's spelling of it. One that the procedure never names also goes by its key. */
function namesOf(heading: string, { header }: Table, request: TableRequest): string[] {
  const spelledInProcedure = request.columns.find((column) => columnIdentity(column) === columnIdentity(heading));
  const key = keyFromName(heading);
  const isKeyFree = key !== "" && header.every((other) => other === heading || keyFromName(other) !== key);
  return [...new Set([spelledInProcedure ?? heading, ...(isKeyFree ? [key] : [])])];
}

function cellsOf(index: number, table: Table, request: TableRequest): unknown[] {
  const cells = table.rows.map((row) => row.cells[index] ?? "");
  const types = Object.entries(request.types ?? {});
  const type = types.find(([name]) => columnIdentity(name) === columnIdentity(table.header[index] ?? ""))?.[1];
  if (type === "text" || type === "string") return cells;
  const mark = request.decimal ?? table.decimal;
  const numbers = cells.map((cell) => numberText(cell, mark, request.decimal !== undefined));
  // So that a phase reads the same text, whichever country saved the file.
  const isNumeric = mark === "," && cells.every((cell, row) => cell === "" || numbers[row] !== undefined);
  return cells.map((cell, row) => {
    const number = numbers[row];
    // A cell such as 1.234 that could be two numbers is marked as none.
    if (number === undefined) return parseDecimal(cell) === undefined ? cell : spelled(cell, cell);
    const text = isNumeric && cell.includes(",") ? number : cell;
    return spelled(text, text, parseDecimal(number));
  });
}

function totalsWarning({ rows }: Table, file: string): ErrorFields | undefined {
  const last = rows.at(-1);
  if (!last || !/^((grand )?totals?|sum|summe|gesamt|合计):?$/i.test(last.cells[0] ?? "")) return undefined;
  const message = "This looks like a spreadsheet's row of totals, and it becomes a phase like any other row.";
  return {
    code: "likely_mistake",
    message,
    position: { file, line: last.line },
    suggestion: "Remove it if it is one.",
  };
}

async function readCsvRows(file: string, request: TableRequest, options: ReadOptions): Promise<DataRows> {
  const { file: name, encoding, delimiter, columns } = request;
  const howToDeclare = 'name its code page beside "file", like "encoding: windows-1250"';
  const { text, warning } = await decodeText(readBytes(file, options), { name, encoding, howToDeclare });
  const table = await parseTable(text, { name, delimiter, columns });
  const byColumn = table.header.flatMap((heading, index) => {
    const cells = cellsOf(index, table, request);
    return namesOf(heading, table, request).map((column) => ({ column, cells }));
  });
  const rows = table.rows.map((_, row) =>
    Object.fromEntries(byColumn.map(({ column, cells }) => [column, cells[row]])),
  );
  return { rows, warning: totalsWarning(table, name) ?? warning };
}

export async function readDataRows(file: string, request: TableRequest, root: string | undefined): Promise<DataRows> {
  const options = { root, name: request.file };
  if (!/\.(json|ya?ml)$/i.test(file)) return readCsvRows(file, request, options);
  const { value, warning } = await readDocument(file, { ...options, encoding: request.encoding });
  if (Array.isArray(value) || value === null) return { rows: value ?? [], warning };
  const suggestion = 'Write it like [{"rail": "core"}, {"rail": "io"}].';
  throw new JiglineError("invalid_file", `${request.file} must hold a list of rows.`, { suggestion });
}
