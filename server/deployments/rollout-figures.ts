import type { RolloutFigures } from "../../core/api/rollouts.ts";
import type { Rollout } from "../database/generated/client.ts";
import { type Connection, select } from "../database/sql.ts";

// A first station's runs count once it has swapped. Time is the server's, since a station's clock may be off; the
// bound on started_at is there for its index, and leaves out the old runs that an outage held back.
const FIGURES = `
  WITH during AS (
    SELECT r.created_by_station_id = ANY($2::uuid[]) AS is_first, r.unit_id, r.started_at, r.duration_ms,
           CASE WHEN u.sample IS NULL THEN r.yield_role::text ELSE 'excluded' END AS role
    FROM runs r JOIN units u ON u.id = r.unit_id
    WHERE r.procedure_id = $1::uuid AND r.created_by_station_id IS NOT NULL
      AND r.started_at > $4::timestamptz - interval '1 day'
      AND r.created_at >= $4::timestamptz AND r.created_at <= coalesce($5::timestamptz, 'infinity')
      AND (r.created_by_station_id = ANY($2::uuid[])) = coalesce(r.deployment_id = $3::uuid, false)),
  ranked AS (
    SELECT *, role IN ('passed', 'failed') AND 1 = row_number() OVER (
      PARTITION BY is_first, unit_id, role IN ('passed', 'failed') ORDER BY started_at) AS is_first_try
    FROM during)
  SELECT is_first,
         count(*) FILTER (WHERE role <> 'excluded')::int AS runs,
         count(*) FILTER (WHERE role = 'excluded')::int AS excluded_runs,
         count(*) FILTER (WHERE is_first_try)::int AS units,
         (avg((role = 'passed')::int) FILTER (WHERE is_first_try))::float8 AS first_pass_yield,
         percentile_cont(0.5) WITHIN GROUP (ORDER BY duration_ms) FILTER (WHERE role = 'passed') AS cycle_time_ms,
         (avg((role = 'trouble')::int) FILTER (WHERE role <> 'excluded'))::float8 AS error_rate
  FROM ranked GROUP BY is_first`;

const NO_RUNS: RolloutFigures = {
  runs: 0,
  excluded_runs: 0,
  units: 0,
  first_pass_yield: null,
  cycle_time_ms: null,
  error_rate: null,
};

/** The first stations on the new deployment, and the other stations on theirs, over the same time. */
export async function figuresOf(connection: Connection, rollout: Rollout, firstStationIds: string[]) {
  const { procedure_id, deployment_id, created_at, ended_at } = rollout;
  const values = [procedure_id, firstStationIds, deployment_id, created_at, ended_at];
  const rows = await select<RolloutFigures & { is_first: boolean }>(connection, FIGURES, values);
  const groups = new Map(rows.map(({ is_first, ...figures }) => [is_first, figures]));
  return { first: groups.get(true) ?? NO_RUNS, rest: groups.get(false) ?? NO_RUNS };
}
