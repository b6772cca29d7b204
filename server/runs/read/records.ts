import type { Pool, PoolClient } from "pg";
import type { OutputOf } from "../../../core/api/table.ts";
import type { RecordLog, RecordMeasurement, RecordPhase, RunRecord } from "../../../core/run/record.ts";
import { select } from "../../database/sql.ts";
import { type ResultKey, resultId } from "../result-id.ts";
import { readMeasurements } from "./measurements.ts";

export type StoredPhase = RecordPhase & { retry_count: number; measurements: RecordMeasurement[] };

export interface ReadRun {
  seq: number;
  record: RunRecord & { id: string; phases: StoredPhase[]; logs: RecordLog[] };
  omittedSeries: OutputOf<"runs.get_record">["omitted_series"];
}

/** A row whose times are still dates, and whose other fields are still in `detail`. */
type Row<Shape> = Omit<Shape, "started_at" | "ended_at"> & { started_at: Date; ended_at: Date; detail: object | null };
export type PhaseRow = Row<Pick<StoredPhase, "name" | "outcome" | "retry_count">>;
type RunRow = Row<Pick<RunRecord, "id" | "procedure_id" | "outcome" | "docstring" | "metadata">> & { seq: number };
type LogRow = Omit<RecordLog, "timestamp"> & { run_seq: number; at: Date; detail: object | null };

function unfolded<Shape>({ started_at, ended_at, detail, ...columns }: Row<Shape>) {
  return { ...columns, started_at: started_at.toISOString(), ended_at: ended_at.toISOString(), ...detail };
}

export function phaseOf({ name, outcome, retry_count, started_at, ended_at, detail }: PhaseRow): StoredPhase {
  return {
    ...unfolded<Pick<StoredPhase, "name" | "outcome" | "retry_count">>({
      name,
      outcome,
      retry_count,
      started_at,
      ended_at,
      detail,
    }),
    measurements: [],
  };
}

function runOf({ seq, docstring, metadata, ...row }: RunRow): ReadRun {
  const notes = {
    ...(docstring !== null && { docstring }),
    ...(Object.keys(metadata ?? {}).length > 0 && { metadata }),
  };
  const record = { ...unfolded(row), ...notes, phases: [], logs: [] };
  return { seq, record: record as unknown as ReadRun["record"], omittedSeries: [] };
}

/**
 * Runs as the records that were sent, in the order of `seq`. Call it in a `SNAPSHOT` transaction, so that a run
 * being deleted is either whole or absent.
 */
export async function readRecords(
  connection: Pool | PoolClient,
  runSeqs: number[],
  maxPoints?: number,
): Promise<ReadRun[]> {
  const rowsOf = <Shape>(columns: string, table: string) =>
    select<Shape>(
      connection,
      `SELECT run_seq, ${columns} FROM ${table} WHERE run_seq = ANY($1) ORDER BY run_seq, position`,
      [runSeqs],
    );
  const runRows = await select<RunRow>(
    connection,
    `SELECT seq, id, procedure_id, outcome, started_at, ended_at, docstring, metadata, detail
     FROM runs WHERE seq = ANY($1) ORDER BY seq`,
    [runSeqs],
  );
  const runs = new Map(runRows.map((row) => [row.seq, runOf(row)]));
  for (const row of await rowsOf<PhaseRow & ResultKey>(
    "name, outcome, retry_count, started_at, ended_at, detail",
    "phases",
  )) {
    runs.get(row.run_seq)?.record.phases.push(phaseOf(row));
  }
  for (const { run_seq, at, detail, ...log } of await rowsOf<LogRow>(
    "level, at, message, source_file, line_number, detail",
    "logs",
  )) {
    runs.get(run_seq)?.record.logs.push({ ...log, timestamp: at.toISOString(), ...detail });
  }
  for (const stored of await readMeasurements(connection, { runSeqs, maxPoints })) {
    const run = runs.get(stored.run_seq) as ReadRun;
    const { phase_position: phase, omittedPoints: points } = stored;
    const measurement = (run.record.phases[phase] as StoredPhase).measurements.push(stored.measurement) - 1;
    if (points) run.omittedSeries.push({ phase, measurement, points, measurement_id: resultId("measurement", stored) });
  }
  return [...runs.values()];
}
