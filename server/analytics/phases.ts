import type { PhaseFigures } from "../../core/api/analytics.ts";
import { select } from "../database/sql.ts";
import { type RollupKind, readRollups } from "./rollups.ts";
import type { ProcedureScope } from "./scope.ts";

/** SQL for what a run spent on each phase that it started, over all attempts. `runSeq` is the run's column. */
export function phaseTimesOf(runSeq: string): string {
  return `LATERAL (
    SELECT name, min(position) AS position, count(*) FILTER (WHERE NOT is_final) AS retries,
      bool_or(is_final AND outcome IN ('FAIL', 'ERROR')) AS failed,
      sum(greatest(date_part('epoch', ended_at - started_at), 0)) * 1000 AS ms
    FROM phases WHERE run_seq = ${runSeq} AND NOT (outcome = 'SKIP' AND is_final AND ended_at = started_at)
    GROUP BY name)`;
}

type PhaseTotals = Omit<PhaseFigures, "mean_ms"> & { total_ms: number; position: number };

export const PHASE_ROLLUP: RollupKind<PhaseTotals[]> = {
  name: "phases 1",
  counted: "all",
  summarise: (pool, runSeqs) =>
    select<PhaseTotals>(
      pool,
      `SELECT name, max(position) AS position, count(*)::int AS runs, count(*) FILTER (WHERE retries > 0)::int AS retried_runs,
         sum(retries)::int AS retries, sum(ms) AS total_ms, max(ms) AS max_ms
       FROM unnest($1::int[]) AS r(seq), ${phaseTimesOf("r.seq")} p GROUP BY name`,
      [runSeqs],
    ),
};

function joinTotals(earlier: PhaseTotals, later: PhaseTotals): PhaseTotals {
  return {
    ...later,
    runs: earlier.runs + later.runs,
    retried_runs: earlier.retried_runs + later.retried_runs,
    retries: earlier.retries + later.retries,
    total_ms: earlier.total_ms + later.total_ms,
    max_ms: Math.max(earlier.max_ms, later.max_ms),
  };
}

/** In the order in which they run. */
export async function readPhases(scope: ProcedureScope): Promise<PhaseFigures[]> {
  const byName = new Map<string, PhaseTotals>();
  for (const totals of (await readRollups(scope, PHASE_ROLLUP)).flat()) {
    const earlier = byName.get(totals.name);
    byName.set(totals.name, earlier ? joinTotals(earlier, totals) : totals);
  }
  return [...byName.values()]
    .sort((a, b) => a.position - b.position)
    .map(({ total_ms, position: _position, ...phase }) => ({ ...phase, mean_ms: total_ms / phase.runs }));
}
