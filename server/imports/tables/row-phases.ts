import { isJiglineError, JiglineError } from "../../../core/errors/error.ts";
import type { RecordMeasurement, RecordPhase } from "../../../core/run/record.ts";
import type { PlacedRow } from "./group-rows.ts";
import type { MappedTable } from "./mapped-table.ts";
import { type OutcomeWord, outcomeOf } from "./outcome-words.ts";
import { measurementsOf } from "./row-measurements.ts";

const DEFAULT_PHASE = "Measurements";

type Span = Pick<RecordPhase, "started_at" | "ended_at">;

interface Draft {
  measurements: RecordMeasurement[];
  stated: Set<OutcomeWord | undefined>;
  times: number[];
}

/** Gives a refusal the line of the row that caused it. */
export function onLine<Result>(row: PlacedRow, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!isJiglineError(error) || error.position) throw error;
    throw new JiglineError(error.code, error.message, {
      suggestion: error.suggestion,
      position: { file: "", line: row.line },
    });
  }
}

export function spanOf(instants: number[]): Span {
  const sorted = instants.toSorted((a, b) => a - b);
  return { started_at: new Date(sorted[0] ?? 0).toISOString(), ended_at: new Date(sorted.at(-1) ?? 0).toISOString() };
}

function outcomeOfPhase({ stated, measurements }: Draft): RecordPhase["outcome"] {
  if (stated.has("ERROR") || stated.has("ABORTED")) return "ERROR";
  if (stated.has("FAIL") || stated.has("TIMEOUT")) return "FAIL";
  if (stated.has("PASS")) return "PASS";
  if (measurements.some(({ outcome }) => outcome === "FAIL")) return "FAIL";
  const measuredNothing =
    measurements.length > 0 &&
    measurements.every((each) => each.measured_value === undefined && each.outcome === "UNSET");
  return stated.has("SKIP") || measuredNothing ? "SKIP" : "PASS";
}

/** In the order of their first rows. One with no times of its own has the run's. */
export function phasesOf(table: MappedTable, rows: PlacedRow[], ofRun: Span): RecordPhase[] {
  const { phases: columns } = table.mapping;
  const drafts = new Map<string, Draft>();
  function draftOf(name: string): Draft {
    const draft = drafts.get(name) ?? { measurements: [], stated: new Set(), times: [] };
    drafts.set(name, draft);
    return draft;
  }
  function add(row: PlacedRow): void {
    const name = table.cell(row, columns?.nameColumn).normalize();
    if (name && columns) {
      const draft = draftOf(name);
      draft.stated.add(outcomeOf(table.cell(row, columns.outcomeColumn), columns.valueMap));
      for (const column of [columns.startedColumn, columns.endedColumn]) {
        const time = table.time(row, column ? { column } : undefined, row.start);
        if (time) draft.times.push(time.instant);
      }
    }
    for (const { phase, measurement } of measurementsOf(table, row))
      draftOf(phase ?? (name || DEFAULT_PHASE)).measurements.push(measurement);
  }
  for (const row of rows) onLine(row, () => add(row));
  return [...drafts].map(([name, draft]) => ({
    name,
    outcome: outcomeOfPhase(draft),
    ...(draft.times.length > 0 ? spanOf(draft.times) : ofRun),
    measurements: draft.measurements,
  }));
}
