/** Which rows of a spreadsheet make one run. */
import { JiglineError } from "../../../core/errors/error.ts";
import { keyOf } from "../../database/conditions.ts";
import type { Reading } from "../reading.ts";
import type { CellTime } from "./cell-times.ts";
import type { MappedTable, Row } from "./mapped-table.ts";

/** The longest pause between two measurements of one run, where each row has its own time. */
const LONGEST_PAUSE_MS = 10 * 60_000;
const SUMMARY_WORD = /^((grand |sub)?totals?|sum(me|mary)?|mean|average|min|max|count|gesamt)\b/i;
/** What a spreadsheet makes of a long number when it saves CSV. */
const ROUNDED_NUMBER = /^\d[.,]\d+e\+\d+$/i;

export interface PlacedRow extends Row {
  serial: string;
  start: CellTime;
  /** Its phase and measurement. Empty where a row is a whole run. */
  subject: string;
}

export type RunRows = [PlacedRow, ...PlacedRow[]];

function subjectOf(table: MappedTable, row: Row): string {
  const { measurements: layout, phases } = table.mapping;
  const columns =
    layout.layout === "long" ? [phases?.nameColumn ?? layout.phaseColumn, layout.nameColumn] : [phases?.nameColumn];
  return columns
    .map((column) => table.cell(row, column))
    .join("\n")
    .trim();
}

/** A total, a note or a line of units, which no unit's result could be mistaken for. */
function isRemark(table: MappedTable, row: Row): boolean {
  const { serial_number, started_at, outcome } = table.mapping.fields;
  const filled = row.cells.filter(Boolean);
  const has = (source: typeof started_at | typeof outcome) =>
    source !== undefined && "column" in source && table.text(row, source) !== "";
  if (filled.length === 1 && row.cells.length > 2 && /\s|^#/.test(filled[0] ?? "")) return true;
  if (SUMMARY_WORD.test(filled[0] ?? "") && !(has(serial_number) && /\d/.test(table.text(row, started_at))))
    return !subjectOf(table, row) || has(serial_number);
  return (
    "column" in serial_number && !has(serial_number) && !has(started_at) && !has(outcome) && !subjectOf(table, row)
  );
}

function place(table: MappedTable, row: Row, above: PlacedRow | undefined): PlacedRow {
  const { serial_number, started_at } = table.mapping.fields;
  const subject = subjectOf(table, row);
  const written = table.text(row, serial_number);
  // Merged cells leave a run's other rows empty once they are saved as CSV.
  const inherited = subject && (!written || written === above?.serial) ? above : undefined;
  const serial = written || inherited?.serial;
  if (!serial) throw new JiglineError("invalid_value", "The row has no serial number.");
  if (ROUNDED_NUMBER.test(serial)) {
    const suggestion = "Format the column as text, and enter the numbers again.";
    throw new JiglineError("invalid_value", `The serial number "${serial}" has been rounded by a spreadsheet.`, {
      suggestion,
    });
  }
  const start = table.time(row, started_at) ?? inherited?.start;
  if (!start) throw new JiglineError("invalid_value", "The row has no start time.");
  return { ...row, serial, start, subject };
}

function rowsByUnit(table: MappedTable, rows: Row[], reading: Reading): PlacedRow[][] {
  const units = new Map<string, PlacedRow[]>();
  const spoiled = new Map<string, number>();
  let above: PlacedRow | undefined;
  for (const row of rows) {
    if (isRemark(table, row)) {
      reading.warn(`Line ${row.line} is a total or a note, and was left out.`, "remark");
      continue;
    }
    const serial_number = table.text(row, table.mapping.fields.serial_number).slice(0, 200) || undefined;
    const before = above;
    above = reading.attempt({ line: row.line, serial_number }, () => place(table, row, before));
    if (!above && subjectOf(table, row)) spoiled.set(keyOf(serial_number ?? before?.serial ?? ""), row.line);
    if (!above) continue;
    const ofUnit = units.get(keyOf(above.serial)) ?? [];
    units.set(keyOf(above.serial), ofUnit);
    ofUnit.push(above);
  }
  // The row that was refused may be the one that fails its run.
  for (const [key, line] of spoiled) {
    const [first] = units.get(key) ?? [];
    units.delete(key);
    const message = `The unit's other rows were left out, since its row on line ${line} was refused.`;
    if (first) reading.problems.push({ line: first.line, serial_number: first.serial, message });
  }
  return [...units.values()];
}

function groupBy(rows: PlacedRow[], keyFor: (row: PlacedRow) => unknown): RunRows[] {
  const groups = new Map<unknown, RunRows>();
  for (const row of rows) {
    const group = groups.get(keyFor(row));
    if (group) group.push(row);
    else groups.set(keyFor(row), [row]);
  }
  return [...groups.values()];
}

/** Where only the day is known, a measurement that comes again begins a retest. */
function splitRetests(rows: RunRows): RunRows[] {
  if (rows[0].start.hasTimeOfDay) return [rows];
  const seen = new Map<string, number>();
  const turns = new Map(
    rows.map((row) => [row, seen.set(row.subject, (seen.get(row.subject) ?? 0) + 1).get(row.subject)]),
  );
  return groupBy(rows, (row) => turns.get(row));
}

/** Rows that each have their own time are one run for as long as they follow closely and nothing is measured again. */
function joinFollowing(groups: RunRows[], reading: Reading): RunRows[] {
  const runs: RunRows[] = [];
  let measured = new Set<string>();
  for (const group of groups) {
    const run = runs.at(-1);
    const pause = group[0].start.instant - (run?.at(-1)?.start.instant ?? Number.NEGATIVE_INFINITY);
    if (run && pause <= LONGEST_PAUSE_MS && !group.some(({ subject }) => measured.has(subject))) {
      for (const row of group) run.push(row);
      reading.warn("Rows of a unit that follow each other closely, each with its own time, were read as one run.");
    } else {
      runs.push(group);
      measured = new Set();
    }
    for (const { subject } of group) measured.add(subject);
  }
  return runs;
}

function withoutCopies(rows: PlacedRow[], reading: Reading): PlacedRow[] {
  return groupBy(rows, (row) => row.cells.join("\n")).map(([first, copy]) => {
    if (copy) reading.warn(`Line ${copy.line} is a copy of line ${first.line}, and was left out.`, "copy");
    return first;
  });
}

function runsOfUnit(table: MappedTable, ofUnit: PlacedRow[], reading: Reading): RunRows[] {
  const { runKeyColumns, measurements, phases } = table.mapping;
  const rows = ofUnit.toSorted((a, b) => a.start.instant - b.start.instant);
  if (runKeyColumns) return groupBy(rows, (row) => runKeyColumns.map((column) => table.cell(row, column)).join("\n"));
  if (measurements.layout !== "long" && !phases) return withoutCopies(rows, reading).map((row) => [row]);
  return joinFollowing(groupBy(rows, (row) => row.start.instant).flatMap(splitRetests), reading);
}

/** Each unit's runs, oldest first. */
export function groupRows(table: MappedTable, rows: Row[], reading: Reading): RunRows[] {
  return rowsByUnit(table, rows, reading).flatMap((ofUnit) => runsOfUnit(table, ofUnit, reading));
}
