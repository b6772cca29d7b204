import type { DraftMapping, WideColumn } from "../../../core/api/column-mapping.ts";
import type { Table } from "../../../procedure/files/parse-table.ts";
import type { Reading } from "../reading.ts";
import { isTimeOfDay } from "./cell-times.ts";
import { bareHeading, HEADINGS } from "./headings.ts";
import { usualOutcome } from "./outcome-words.ts";

const SAMPLE_ROWS = 500;

/** Hands out each column at most once. */
class FreeColumns {
  readonly left: string[];

  constructor(private readonly table: Table) {
    this.left = [...table.header];
  }

  cellsOf(column: string | undefined): string[] {
    const index = this.table.header.indexOf(column ?? "");
    return this.table.rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells[index] ?? "");
  }

  /** `suits` must hold for some cell of the column. */
  find(role: keyof typeof HEADINGS, suits?: (cell: string) => unknown): string | undefined {
    return HEADINGS[role]
      .flatMap((heading) => this.left.filter((column) => bareHeading(column) === bareHeading(heading)))
      .find((column) => !suits || this.cellsOf(column).some(suits));
  }

  take(role: keyof typeof HEADINGS, suits?: (cell: string) => unknown): string | undefined {
    const column = this.find(role, suits);
    if (column) this.left.splice(this.left.indexOf(column), 1);
    return column;
  }
}

/** `Voltage (V)` and `Voltage [V]` name their units. */
function wideColumn(column: string): WideColumn {
  const [, name, units] = /^(.*\S)\s*[([（]([^()[\]]{1,20})[)\]）]$/.exec(column) ?? [];
  return name ? { column, name, units } : { column };
}

function differsWithinRuns(columns: FreeColumns, column: string, keys: (string | undefined)[]): boolean {
  const keyCells = keys.map((key) => columns.cellsOf(key));
  const runs = columns.cellsOf(column).map((_, row) => keyCells.map((cells) => cells[row]).join("\n"));
  return new Set(columns.cellsOf(column).map((cell, row) => `${runs[row]}\n${cell}`)).size > new Set(runs).size;
}

const sourceOf = (column: string | undefined) => (column ? { column } : undefined);

/** A guess from the header. What it cannot find is left for a person to map. */
export function suggestMapping(table: Table, reading: Reading): DraftMapping {
  const columns = new FreeColumns(table);
  const serial = columns.take("serial_number");
  const start = columns.take("started_at", (cell) => cell && !isTimeOfDay(cell));
  const runOutcome = columns.take("run_outcome");
  const outcome = columns.take("outcome", usualOutcome);
  const [station, runId] = [columns.take("station"), columns.take("run_id")];
  const mapping: Omit<DraftMapping, "measurements"> = {
    fields: {
      serial_number: sourceOf(serial),
      started_at: start ? { column: start, timeColumn: columns.take("time_of_day", isTimeOfDay) } : undefined,
      ended_at: sourceOf(columns.take("ended_at")),
      outcome: sourceOf(runOutcome ?? outcome),
      part_number: sourceOf(columns.take("part_number")),
      revision_number: sourceOf(columns.take("revision_number")),
      batch_number: sourceOf(columns.take("batch_number")),
      operated_by: sourceOf(columns.take("operated_by")),
      docstring: sourceOf(columns.take("docstring")),
    },
    metadata: station ? [{ key: "station", column: station }] : undefined,
    runKeyColumns: runId ? [runId] : undefined,
  };
  const nameColumn = columns.find("value") && columns.take("name");
  const valueColumn = nameColumn && columns.take("value");
  if (!nameColumn || !valueColumn) {
    // Words that are not known still are the verdict. Mapping them has the import ask what they mean.
    mapping.fields.outcome ??= sourceOf(columns.take("outcome"));
    return { ...mapping, measurements: { layout: "wide", columns: columns.left.map(wideColumn) } };
  }
  mapping.fields.outcome ??= sourceOf(columns.take("outcome"));
  const isOfMeasurement = outcome && (runOutcome || differsWithinRuns(columns, outcome, [serial, start]));
  const measurements = {
    ...{ layout: "long" as const, nameColumn, valueColumn },
    unitsColumn: columns.take("units"),
    lowerColumn: columns.take("lower"),
    upperColumn: columns.take("upper"),
    phaseColumn: columns.take("phase"),
    outcomeColumn: isOfMeasurement ? outcome : undefined,
  };
  if (columns.left.length > 0) reading.warn(`These columns are not mapped: ${columns.left.join(", ")}.`);
  return { ...mapping, measurements };
}
