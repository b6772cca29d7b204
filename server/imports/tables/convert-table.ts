import { setImmediate as letOthersRun } from "node:timers/promises";
import {
  type CellSource,
  type ColumnMapping,
  columnMapping,
  type DraftMapping,
} from "../../../core/api/column-mapping.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { parseInput } from "../../../core/errors/parse-input.ts";
import type { Metadata } from "../../../core/run/parts.ts";
import type { RecordPhase, RunRecord } from "../../../core/run/record.ts";
import type { Table } from "../../../procedure/files/parse-table.ts";
import { keyOf } from "../../database/conditions.ts";
import { isNumeric } from "../../runs/packed-series.ts";
import type { Candidate, Reading } from "../reading.ts";
import { groupRows, type RunRows } from "./group-rows.ts";
import { MappedTable } from "./mapped-table.ts";
import { outcomeOf } from "./outcome-words.ts";
import { onLine, phasesOf, spanOf } from "./row-phases.ts";

const WORST_FIRST = ["ERROR", "TIMEOUT", "FAIL", "ABORTED", "PASS"] as const;
const REQUIRED = { serial_number: "serial number", started_at: "start time" } as const;
const RUNS_A_TURN = 200;

function requireComplete(mapping: DraftMapping, { header }: Table): ColumnMapping {
  const missing = Object.entries(REQUIRED).find(([field]) => !mapping.fields[field as keyof typeof REQUIRED]);
  if (!missing) return parseInput(columnMapping, mapping);
  throw new JiglineError("invalid_file", `No column is mapped to the ${missing[1]}.`, {
    suggestion: `Map one of these to ${missing[0]}: ${header.slice(0, 50).join(", ")}.`,
  });
}

/** With no verdict in the file, a pass has to be earned: something was checked, and nothing failed or is missing. */
function earnedOutcome(table: MappedTable, phases: RecordPhase[]): RunRecord["outcome"] {
  const measurements = phases.flatMap((phase) => phase.measurements ?? []);
  if (phases.some(({ outcome }) => outcome === "ERROR")) return "ERROR";
  if (phases.some(({ outcome }) => outcome === "FAIL")) return "FAIL";
  if (measurements.some(({ outcome, validators }) => outcome === "FAIL" || (outcome === "UNSET" && validators)))
    return "FAIL";
  const phasePassed = table.mapping.phases?.outcomeColumn && phases.some(({ outcome }) => outcome === "PASS");
  if (phasePassed || measurements.some(({ outcome }) => outcome === "PASS")) return "PASS";
  throw new JiglineError("invalid_value", "Nothing says whether the run passed.", {
    suggestion: "Map the outcome, or give limits.",
  });
}

function runOutcome(table: MappedTable, rows: RunRows, phases: RecordPhase[], reading: Reading): RunRecord["outcome"] {
  const source = table.mapping.fields.outcome;
  if (!source) return earnedOutcome(table, phases);
  const valueMap = "column" in source ? source.valueMap : undefined;
  const stated = new Set(rows.map((row) => onLine(row, () => outcomeOf(table.text(row, source), valueMap))));
  const outcome = WORST_FIRST.find((each) => stated.has(each));
  if (!outcome) throw new JiglineError("invalid_value", "The run has no outcome.");
  if (outcome === "PASS" && phases.some((phase) => phase.outcome === "FAIL"))
    reading.warn(
      `Line ${rows[0].line} says PASS, but has a measurement or phase that fails. The file's word was kept.`,
      "verdict",
    );
  return outcome;
}

function recordOf(table: MappedTable, rows: RunRows, reading: Reading): Candidate["record"] {
  const { fields, metadata, unitMetadata, subUnitColumns } = table.mapping;
  const first = (source: CellSource | undefined) => rows.map((row) => table.text(row, source)).find(Boolean);
  const metadataOf = (entries: typeof metadata = []): Metadata =>
    Object.fromEntries(
      entries.map(({ key, column, value }) => [key, column ? first({ column }) : value]).filter(([, value]) => value),
    );
  const ends = rows.map((row) => onLine(row, () => table.time(row, fields.ended_at, row.start)) ?? row.start);
  if (ends.some((end) => end.instant < rows[0].start.instant))
    throw new JiglineError("invalid_value", "The run ends before it starts.");
  const span = spanOf([rows[0].start, ...ends].map((time) => time.instant));
  const phases = phasesOf(table, rows, span);
  return {
    serial_number: rows[0].serial,
    outcome: runOutcome(table, rows, phases, reading),
    ...span,
    part_number: first(fields.part_number),
    revision_number: first(fields.revision_number),
    batch_number: first(fields.batch_number),
    operated_by: first(fields.operated_by),
    docstring: first(fields.docstring),
    sub_units: subUnitColumns?.flatMap((column) => first({ column }) ?? []),
    metadata: metadataOf(metadata),
    unit_metadata: metadataOf(unitMetadata),
    phases,
  };
}

function warnOfTextAmongNumbers(reading: Reading): void {
  const numeric = new Set<string>();
  const firstText = new Map<string, string>();
  for (const { line, record } of reading.candidates) {
    for (const { name, measured_value: value, validators } of (record.phases ?? []).flatMap(
      (phase) => phase.measurements ?? [],
    )) {
      if (typeof value === "number" || validators) numeric.add(name);
      if (typeof value === "string" && !isNumeric(value) && !firstText.has(name))
        firstText.set(name, `"${value.slice(0, 60)}" in the run on line ${line}`);
    }
  }
  for (const [name, place] of firstText) {
    if (numeric.has(name))
      reading.warn(`${name} has text where a number is expected, such as ${place}. It is stored as text.`);
  }
}

/**
 * Adds a table's runs to `reading`. A run is known by its unit, its start and its place among the unit's runs with that
 * start, so a file that has grown, or has been saved in another format, brings only what is new.
 */
export async function convertTable(
  source: Table,
  draft: DraftMapping & { timeZone: string },
  reading: Reading,
): Promise<void> {
  const table = new MappedTable(source, { ...requireComplete(draft, source), timeZone: draft.timeZone });
  if (source.rows.length === 0) throw new JiglineError("invalid_file", "The file has a header but no rows.");
  const seen = new Map<string, number>();
  const runs = groupRows(table, source.rows, reading).sort(([a], [b]) => a.line - b.line);
  for (const [index, rows] of runs.entries()) {
    if (index % RUNS_A_TURN === 0) await letOthersRun();
    const [{ line, serial, start }] = rows;
    const key = `${keyOf(serial)}\n${start.written}`;
    const turn = (seen.get(key) ?? 0) + 1;
    seen.set(key, turn);
    reading.attempt({ line, serial_number: serial.slice(0, 200) }, () =>
      reading.candidates.push({ line, identity: ["table", key, String(turn)], record: recordOf(table, rows, reading) }),
    );
  }
  warnOfTextAmongNumbers(reading);
  if (reading.candidates.length + reading.problems.length === 0)
    throw new JiglineError("invalid_file", "The file holds no run.");
}
