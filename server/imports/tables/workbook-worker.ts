/** A thread that turns a workbook's sheets into tab-separated text. A huge one then costs the server no more than the thread. */
import { parentPort, workerData } from "node:worker_threads";
import { type CellObject, read, SSF, type WorkSheet } from "@e965/xlsx";

export interface SheetText {
  name: string;
  text: string;
}

const DAY_MS = 86_400_000;
const DAY_ZERO = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

function numberCell(value: number, { z: format, w: shown }: CellObject, dayZero: number): string {
  if (typeof format === "string" && SSF.is_date(format)) {
    const clock = new Date(dayZero + Math.round(value * DAY_MS)).toJSON()?.slice(0, -1) ?? String(value);
    if (value >= 0 && value < 1) return clock.slice(11);
    return Number.isInteger(value) && !/h/i.test(format) ? clock.slice(0, 10) : clock;
  }
  // A serial number that is shown with leading zeros.
  if (/^00+$/.test(String(format)) && Number.isInteger(value) && shown) return shown;
  // Spreadsheets keep 15 digits, and what lies beyond is noise.
  const isPercent = String(format).endsWith("%");
  const text = String(Number((isPercent ? value * 100 : value).toPrecision(15)));
  // With a fourth decimal, 1.234 cannot be taken for a thousand.
  return (/\.\d{3}$/.test(text) ? `${text}0` : text) + (isPercent ? "%" : "");
}

function cellText(cell: CellObject | undefined, dayZero: number): string {
  if (cell?.t === "e") return cell.w ?? "#ERROR";
  if (typeof cell?.v === "number") return numberCell(cell.v, cell, dayZero);
  const text = String(cell?.v ?? "").replace(/[\r\n]+/g, " ");
  return /["\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function sheetText(sheet: WorkSheet, dayZero: number): string {
  const rows: (CellObject[] | undefined)[] = sheet["!data"] ?? [];
  // A cell that is merged downwards belongs to each of its rows.
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    const cell = rows[first.r]?.[first.c];
    for (const row of rows.slice(first.r + 1, last.r + 1)) if (row && cell) row[first.c] = cell;
  }
  return Array.from(rows, (row = []) => Array.from(row, (cell) => cellText(cell, dayZero)).join("\t")).join("\n");
}

const book = read(workerData, { dense: true, cellNF: true, cellFormula: false, cellHTML: false });
const dayZero = DAY_ZERO[book.Workbook?.WBProps?.date1904 ? 1904 : 1900];
const sheets: SheetText[] = book.SheetNames.filter((_, index) => !book.Workbook?.Sheets?.[index]?.Hidden)
  .map((name) => ({ name, text: sheetText(book.Sheets[name] ?? {}, dayZero) }))
  .filter(({ text }) => text.trim());
parentPort?.postMessage(sheets);
