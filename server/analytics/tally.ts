import { EMPTY_TALLY, type Tally, yieldOf } from "../../core/statistics/yield.ts";
import type { Conditions } from "../database/conditions.ts";
import { select } from "../database/sql.ts";
import { COUNTS, hasEarlierRun, standingOf, standingOfLastRetest } from "../runs/counting.ts";
import { conditionsOf, type Scope, type Timeline } from "./scope.ts";

/**
 * A subquery of the matching runs, with `standing`, `is_first` and `last_retest`. The filters choose the rows, while
 * the last two look at the unit's whole history. OFFSET has each worked out once, however often it is used.
 */
export function attemptsOf({ filters }: Scope, where: Conditions): string {
  return `(
    SELECT r.*, standing ${COUNTS} AND NOT ${hasEarlierRun(where, filters)} AS is_first,
      ${standingOfLastRetest(where, filters)} AS last_retest
    FROM (SELECT r.*, ${standingOf("r", where, filters)} AS standing FROM runs r WHERE ${where} OFFSET 0) r OFFSET 0)`;
}

const STANDINGS = ["passed", "failed", "trouble", "partial", "simulated", "preview", "sample"];

const TALLY = `
  count(*) FILTER (WHERE is_first)::int AS units,
  count(*) FILTER (WHERE is_first AND standing = 'passed')::int AS first_passed,
  count(*) FILTER (WHERE is_first AND coalesce(last_retest, standing) = 'passed')::int AS finally_passed,
  count(*) FILTER (WHERE is_first AND last_retest IS NOT NULL)::int AS retested,
  ${STANDINGS.map((standing) => `count(*) FILTER (WHERE standing = '${standing}')::int AS ${standing}`).join(", ")},
  percentile_cont(0.5) WITHIN GROUP (ORDER BY duration_ms) FILTER (WHERE standing = 'passed') AS cycle_time_ms`;

export async function readYield(scope: Scope) {
  const where = conditionsOf(scope);
  const [tally] = await select<Tally>(scope.pool, `SELECT ${TALLY} FROM ${attemptsOf(scope, where)} r`, where.values);
  return yieldOf(tally ?? EMPTY_TALLY);
}

export async function readYieldBy(scope: Scope, column: "procedure_id" | "created_by_station_id") {
  const where = conditionsOf(scope);
  const tallies = await select<Tally & { id: string }>(
    scope.pool,
    `SELECT ${column} AS id, ${TALLY} FROM ${attemptsOf(scope, where)} r WHERE ${column} IS NOT NULL GROUP BY 1`,
    where.values,
  );
  return tallies.map((tally) => ({ id: tally.id, ...yieldOf(tally) }));
}

/** The whole and each period, from one pass. */
export async function readYieldOverTime(scope: Scope, { length, periods, placeOf }: Timeline) {
  const where = conditionsOf(scope);
  const tallies = await select<Tally & { place: number | null }>(
    scope.pool,
    `SELECT ${placeOf("started_at", where)} AS place, ${TALLY} FROM ${attemptsOf(scope, where)} r GROUP BY ROLLUP (1)`,
    where.values,
  );
  const byPlace = new Map(tallies.map((tally) => [tally.place, tally]));
  const yieldAt = (place: number | null) => yieldOf(byPlace.get(place) ?? EMPTY_TALLY);
  const trend = periods.map((period, place) => ({ ...period, ...yieldAt(place) }));
  return { ...yieldAt(null), period_length: length, trend };
}
