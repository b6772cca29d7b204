export type Cell = string | number | bigint | boolean | null | undefined;

/** Without it, Excel reads the file in the machine's own code page. */
export const BYTE_ORDER_MARK = "\uFEFF";

const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function cellText(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  // A semicolon or a tab separates cells in some locales.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Text never becomes a formula, and a number stays a number, negative or not. */
export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map(cellText).join(",")}\r\n`;
}
