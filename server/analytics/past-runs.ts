import type { Pool } from "pg";
import type { PastRun } from "../../core/statistics/retrial.ts";
import { select } from "../database/sql.ts";
import { conditionsOf, type ProcedureScope } from "./scope.ts";

export interface FirstRun {
  seq: number;
  passed: boolean;
}

/** In time order. */
export async function readFirstRuns(scope: ProcedureScope): Promise<FirstRun[]> {
  const where = conditionsOf(scope, "first");
  const [row] = await select<{ seqs: number[] | null; passed: boolean[] }>(
    scope.pool,
    `SELECT to_json(array_agg(seq)) AS seqs, to_json(array_agg(outcome = 'PASS')) AS passed
     FROM (SELECT seq, outcome FROM runs r WHERE ${where} ORDER BY started_at, seq) ordered`,
    where.values,
  );
  return row?.seqs?.map((seq, at) => ({ seq, passed: row.passed[at] === true })) ?? [];
}

// The values of a skipped phase have no part in the verdict.
const PAST_RUNS = `
  SELECT seq, outcome, detail->'format_version' IS NOT NULL AS lists_unrun,
    (SELECT coalesce(json_agg(json_build_object(
       'position', position, 'name', name, 'outcome', outcome, 'ending', detail->>'ending')), '[]')
     FROM phases WHERE run_seq = seq AND is_final) AS phases,
    (SELECT coalesce(json_agg(json_build_object('position', position, 'phase_position', phase_position)), '[]')
     FROM measurements m WHERE r.outcome <> 'PASS' AND run_seq = seq AND is_final AND outcome = 'FAIL'
       AND (SELECT outcome FROM phases WHERE run_seq = m.run_seq AND position = m.phase_position) <> 'SKIP') AS failures
  FROM runs r WHERE seq = ANY($1)`;

export async function readPastRuns(pool: Pool, runSeqs: number[]): Promise<Map<number, PastRun>> {
  const runs = await select<PastRun & { seq: number }>(pool, PAST_RUNS, [runSeqs]);
  return new Map(runs.map((run) => [run.seq, run]));
}

/** Those of the given results whose phase was skipped, each as `"run_seq position"`. */
export async function readSkipped(pool: Pool, results: { run_seq: number; position: number }[]): Promise<Set<string>> {
  const rows = await select<{ key: string }>(
    pool,
    `SELECT seq || ' ' || place AS key FROM unnest($1::int[], $2::int[]) AS result(seq, place)
     WHERE (SELECT outcome FROM phases WHERE run_seq = seq AND position = (
       SELECT phase_position FROM measurements WHERE run_seq = seq AND position = place)) = 'SKIP'`,
    [results.map(({ run_seq }) => run_seq), results.map(({ position }) => position)],
  );
  return new Set(rows.map(({ key }) => key));
}
