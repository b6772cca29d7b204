/** Numbers in table cells, whose decimal mark depends on where the file was saved. */
import { parseDecimal } from "../../core/format/spelling.ts";

export type DecimalMark = "." | ",";

/** `1,234` and `1.234` are a thousand in one country and little more than one in the next. */
const EITHER_WAY = /^[+\u2212-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  ".": /^[+\u2212-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d+)?$/,
  ",": /^[+\u2212-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d+)?$/,
};

/** The cell with a decimal point and no grouping, if it is a number under that mark. */
function spelledWithPoint(cell: string, mark: DecimalMark): string | undefined {
  const ungrouped = GROUPED[mark].test(cell) ? cell.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "") : cell;
  if (mark === "," && ungrouped.includes(".")) return undefined;
  const text = mark === "," ? ungrouped.replace(",", ".") : ungrouped;
  return parseDecimal(text) === undefined ? undefined : text;
}

/** The mark that a table's unambiguous numbers show. Undefined if they show both, or if nothing tells. */
export function detectDecimalMark(cells: Iterable<string>, delimiter: string): DecimalMark | undefined {
  const shown = new Set<DecimalMark>();
  let hasComma = false;
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const marks = ([".", ","] as const).filter((mark) => spelledWithPoint(cell, mark) !== undefined);
    if (marks.length === 1 && marks[0]) shown.add(marks[0]);
    hasComma ||= marks.length > 0 && cell.includes(",");
  }
  if (shown.size > 0) return shown.size === 1 ? [...shown][0] : undefined;
  // Spreadsheets write semicolons where the comma is the decimal mark.
  if (delimiter === ";") return hasComma ? "," : undefined;
  return hasComma ? undefined : ".";
}

/**
 * A numeric cell as it would be written with a decimal point. Undefined if it is no number, or could be two. Only a
 * mark that the user has `declared` turns `1.234` into a thousand.
 */
export function numberText(cell: string, mark: DecimalMark | undefined, declared = false): string | undefined {
  if (declared && mark) return spelledWithPoint(cell, mark);
  if (EITHER_WAY.test(cell)) return mark && cell.includes(mark) ? spelledWithPoint(cell, mark) : undefined;
  return spelledWithPoint(cell, ".") ?? spelledWithPoint(cell, ",");
}
