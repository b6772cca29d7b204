/** What storing and deleting a run owe to analytics. The summaries themselves are made in analytics/rollups.ts. */
import type { PoolClient } from "pg";
import { select, selectPrepared, type Transaction } from "../database/sql.ts";

// Once a unit has two runs, all of them are marked, so marking the new one and one other is enough.
const MARK_SIBLINGS = `
  WITH other AS (SELECT seq FROM runs WHERE unit_id = $1 AND procedure_id = $2 AND seq <> $3 LIMIT 1)
  UPDATE runs SET has_siblings = TRUE
  WHERE EXISTS (SELECT FROM other) AND seq IN ($3, (SELECT seq FROM other)) AND NOT has_siblings`;

/** In the transaction that stores the run. Its unit is locked by then, so the unit's history holds still. */
export async function markSiblings(connection: PoolClient, run: { seq: number; unitId: string; procedureId: string }) {
  await selectPrepared(connection, MARK_SIBLINGS, [run.unitId, run.procedureId, run.seq]);
}

/** SQL for the day under which the run `r` is rolled up. */
export const ROLLUP_DAY = "floor(date_part('epoch', r.started_at) / 86400)::int";

/** No summary of a deleted run is read again. This only keeps its values from outliving it. */
export async function dropRollupsOf(transaction: Transaction, runSeqs: number[]): Promise<void> {
  await select(
    transaction,
    `DELETE FROM rollups WHERE (procedure_id, day) IN (
       SELECT procedure_id, ${ROLLUP_DAY} FROM runs r WHERE seq = ANY($1::int[]))`,
    [runSeqs],
  );
}
