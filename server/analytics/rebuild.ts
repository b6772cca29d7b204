import type { Pool } from "pg";
import { z } from "zod";
import { SYSTEM } from "../accounts/actor.ts";
import { select } from "../database/sql.ts";
import { defineJob } from "../jobs/job.ts";
import { MEASUREMENT_ROLLUP } from "./measurement-rollup.ts";
import { PHASE_ROLLUP } from "./phases.ts";
import { readRollups } from "./rollups.ts";

const KEPT_DAYS = 90;

const MONTHS_WITH_RUNS = `
  SELECT procedure_id, month AS first, month + interval '1 month' - interval '1 millisecond' AS last
  FROM (SELECT DISTINCT procedure_id, date_trunc('month', started_at) AS month FROM runs) months ORDER BY month DESC`;

/** Makes the summaries that an unfiltered page reads, where they are missing. A month at a time bounds the memory. */
export async function rebuildRollups(pool: Pool, stopping?: AbortSignal): Promise<void> {
  const months = await select<{ procedure_id: string; first: Date; last: Date }>(pool, MONTHS_WITH_RUNS);
  for (const { procedure_id: procedureId, first, last } of months) {
    if (stopping?.aborted) return;
    const filters = {
      procedure_ids: [procedureId],
      started_after: first.toISOString(),
      started_before: last.toISOString(),
    };
    const scope = { pool, actor: SYSTEM, procedureId, filters };
    await Promise.all([readRollups(scope, MEASUREMENT_ROLLUP), readRollups(scope, PHASE_ROLLUP)]);
  }
}

/** Answers are right without it. It spares the morning's first reader the wait, and clears what odd filters left. */
export const refreshRollups = defineJob({
  name: "refresh_rollups",
  payload: z.object({}),
  schedule: "41 0 * * *",
  async run({ pool, stopping }) {
    await pool.query("DELETE FROM rollups WHERE created_at < now() - make_interval(days => $1)", [KEPT_DAYS]);
    await rebuildRollups(pool, stopping);
  },
});
