import type { Pool } from "pg";
import type { RunSummary } from "../../core/api/runs.ts";
import type { Conditions } from "../database/conditions.ts";
import { inTransaction, SNAPSHOT, select } from "../database/sql.ts";
import { type ReadRun, readRecords } from "../runs/read/records.ts";
import { readSummaries } from "../runs/read/summaries.ts";

const KEYS_A_QUERY = 1000;
const ROWS_A_BATCH = 2000;
const MOST_RUNS_A_BATCH = 100;

export interface ExportedRun extends ReadRun {
  summary: RunSummary;
}

interface RunKey {
  id: string;
  seq: number;
  started_at: Date;
}

export interface Selection {
  /** Makes the conditions on `runs r`, afresh for each query. */
  conditions(): Conditions;
  order: "asc" | "desc";
}

async function nextKeys(
  pool: Pool,
  { conditions, order }: Selection,
  newestSeq: number,
  last?: RunKey,
): Promise<RunKey[]> {
  const where = conditions();
  where.compare("r.seq", "<=", newestSeq);
  if (last) {
    const onward = order === "asc" ? ">" : "<";
    where.compare("r.started_at", `${onward}=`, last.started_at);
    where.add(`(r.started_at, r.seq) ${onward} (${where.parameter(last.started_at)}, ${where.parameter(last.seq)})`);
  }
  const query = `SELECT id, seq, started_at FROM runs r WHERE ${where}
                 ORDER BY r.started_at ${order}, r.seq ${order} LIMIT ${KEYS_A_QUERY}`;
  return select<RunKey>(pool, query, where.values);
}

/** In the order given. A run that has been deleted meanwhile is left out. */
export function readRuns(pool: Pool, keys: Pick<RunKey, "id" | "seq">[], maxPoints?: number): Promise<ExportedRun[]> {
  return inTransaction(
    pool,
    async (connection) => {
      const summaries = await readSummaries(
        connection,
        keys.map(({ id }) => id),
      );
      const runs = await readRecords(
        connection,
        keys.map(({ seq }) => seq),
        maxPoints,
      );
      const byId = new Map(runs.map((run) => [run.record.id, run]));
      return summaries.map((summary) => ({ ...(byId.get(summary.id) as ReadRun), summary }));
    },
    SNAPSHOT,
  );
}

function rowsIn({ record }: ReadRun): number {
  return record.phases.reduce((rows, phase) => rows + 1 + (phase.measurements?.length ?? 0), 1 + record.logs.length);
}

/**
 * The runs that were stored when it began, in batches of about the same number of rows. No connection is held between
 * batches, so a slow reader costs the server nothing.
 */
export async function* matchingRuns(
  pool: Pool,
  selection: Selection,
  maxPoints: number,
): AsyncGenerator<ExportedRun[]> {
  const [newest] = await select<{ seq: number }>(pool, "SELECT coalesce(max(seq), 0) AS seq FROM runs");
  let batchSize = 1;
  let last: RunKey | undefined;
  for (;;) {
    const keys = await nextKeys(pool, selection, newest?.seq ?? 0, last);
    last = keys.at(-1);
    if (!last) return;
    while (keys.length > 0) {
      const runs = await readRuns(pool, keys.splice(0, batchSize), maxPoints);
      batchSize = Math.min(MOST_RUNS_A_BATCH, Math.ceil(ROWS_A_BATCH / Math.max(1, ...runs.map(rowsIn))));
      yield runs;
    }
  }
}
