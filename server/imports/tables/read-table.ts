import { type DraftMapping, LONGEST_HEADING } from "../../../core/api/column-mapping.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { columnIdentity } from "../../../core/format/build/template.ts";
import { parseTable, type Table } from "../../../procedure/files/parse-table.ts";
import type { Reading } from "../reading.ts";
import { USUAL_HEADINGS } from "./headings.ts";
import { readWorkbook } from "./read-workbook.ts";

export interface FileTable extends Table {
  /** Empty for a CSV file. */
  sheets: string[];
}

/** A zip file (xlsx, ods), or the compound file of the older xls. */
export function isWorkbook(bytes: Buffer): boolean {
  return ["504b0304", "d0cf11e0"].includes(bytes.toString("hex", 0, 4));
}

/** The headings that tell the header from a title above it, and the sheet with the results from the others. */
function expectedHeadings({ fields, measurements }: Partial<DraftMapping>): readonly string[] {
  const ofFields = Object.values(fields ?? {}).flatMap((source) => (source && "column" in source ? source.column : []));
  const ofWide = measurements?.layout === "wide" ? measurements.columns.map(({ column }) => column) : [];
  const ofLong = measurements?.layout === "long" ? [measurements.nameColumn, measurements.valueColumn] : [];
  const mapped = [...ofFields, ...ofWide, ...ofLong];
  return mapped.length > 0 ? mapped : USUAL_HEADINGS;
}

/** A mapping has to be able to name every column. */
function withUsableHeadings(table: Table, name: string, sheets: string[]): FileTable {
  const index = table.header.findIndex((heading) => heading.length > LONGEST_HEADING);
  if (index < 0) return { ...table, sheets };
  throw new JiglineError("too_large", `The heading of column ${index + 1} in ${name} is too long.`, {
    constraint: `at most ${LONGEST_HEADING} characters`,
    suggestion: "Shorten it, and check that each quote in the header is closed.",
  });
}

export async function tableOfText(text: string, name: string, mapping: Partial<DraftMapping>): Promise<FileTable> {
  return withUsableHeadings(await parseTable(text, { name, columns: expectedHeadings(mapping) }), name, []);
}

export async function tableOfWorkbook(
  bytes: Buffer,
  name: string,
  mapping: Partial<DraftMapping>,
  reading: Reading,
): Promise<FileTable> {
  const all = await readWorkbook(bytes, name);
  const sheets = all.map((sheet) => sheet.name);
  const columns = expectedHeadings(mapping);
  const wanted = new Set(columns.map(columnIdentity));
  const headingsFound = (text: string) =>
    new Set(
      text
        .slice(0, 20_000)
        .split(/[\t\n]/)
        .map(columnIdentity)
        .filter((cell) => wanted.has(cell)),
    ).size;
  const named = all.find((sheet) => columnIdentity(sheet.name) === columnIdentity(mapping.sheet ?? ""));
  const chosen = mapping.sheet ? named : all.toSorted((a, b) => headingsFound(b.text) - headingsFound(a.text))[0];
  if (!chosen) {
    const message =
      all.length > 0 ? `${name} has no sheet "${mapping.sheet}". It has: ${sheets.join(", ")}.` : `${name} is empty.`;
    throw new JiglineError("invalid_file", message);
  }
  const others = sheets.filter((sheet) => sheet !== chosen.name);
  if (others.length > 0 && !mapping.sheet)
    reading.warn(`Only the sheet "${chosen.name}" was read. Name another to import it: ${others.join(", ")}.`);
  return withUsableHeadings(await parseTable(chosen.text, { name, columns, delimiter: "\t" }), name, sheets);
}
