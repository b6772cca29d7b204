/** Which runs count toward yield, and in what order, as SQL. Nothing is stored, so a late upload or a delete needs no repair. */
import type { RunFilters } from "../../core/api/run-filters.ts";
import type { Conditions } from "../database/conditions.ts";

/** A stored role says only `excluded` of a simulated or partial run, so theirs is worked out as yield-role.ts would. */
function roleOf(run: string): string {
  return `
    WHEN ${run}.yield_role <> 'excluded' THEN ${run}.yield_role::text
    WHEN ${run}.outcome = 'PASS' THEN 'passed'
    WHEN ${run}.outcome IN ('FAIL', 'TIMEOUT') OR has_failed_phase(${run}.seq) THEN 'failed'
    ELSE 'trouble'`;
}

/** The ways of being left out, each unless a filter asks for such runs by name. */
function exclusionsOf(run: string, where: Conditions, filters: RunFilters): Record<string, string | false> {
  const { partial, simulated, environments = [], deployment_ids = [], samples = [] } = filters;
  const shown = `${run}.procedure_id IN (SELECT id FROM procedures WHERE shows_simulated)`;
  const trials = (["preview", "development"] as const).filter((name) => !environments.includes(name));
  return {
    partial: !partial && `${run}.partial`,
    simulated: !simulated && `${run}.simulated AND NOT ${simulated === false ? "FALSE" : shown}`,
    preview: `${run}.environment = ANY(${where.parameter(trials)}) AND ${run}.deployment_id <> ALL(${where.parameter(deployment_ids)})`,
    sample:
      samples.every((sample) => sample === "production") &&
      `${run}.unit_id IN (SELECT id FROM units WHERE sample IN ('golden', 'failing', 'ignored'))`,
  };
}

/** `passed` or `failed` for a run that counts. For one that does not, the reason. */
export function standingOf(run: string, where: Conditions, filters: RunFilters): string {
  const exclusions = Object.entries(exclusionsOf(run, where, filters)).flatMap(([reason, condition]) =>
    condition ? `WHEN ${condition} THEN '${reason}'` : [],
  );
  return `CASE ${exclusions.join(" ")} ${roleOf(run)} END`;
}

export const COUNTS = "IN ('passed', 'failed')";

/** The runs `o` that count in the history of the unit of `r`, before or after it. Upload order breaks a tie. */
function siblings(side: "<" | ">", where: Conditions, filters: RunFilters): string {
  return `runs o WHERE o.unit_id = r.unit_id AND o.procedure_id = r.procedure_id AND o.started_at ${side}= r.started_at
    AND (o.started_at, o.seq) ${side} (r.started_at, r.seq) AND ${standingOf("o", where, filters)} ${COUNTS}`;
}

/** OFFSET keeps Postgres from reading every run of the table into a hash, to answer for a few. */
export function hasEarlierRun(where: Conditions, filters: RunFilters): string {
  return `(r.has_siblings AND EXISTS (SELECT FROM ${siblings("<", where, filters)} OFFSET 0))`;
}

/** The standing of the unit's latest run after `r`, or null where there is none. */
export function standingOfLastRetest(where: Conditions, filters: RunFilters): string {
  return `CASE WHEN r.has_siblings THEN (
    SELECT ${standingOf("o", where, filters)} FROM ${siblings(">", where, filters)}
    ORDER BY o.started_at DESC, o.seq DESC LIMIT 1) END`;
}

/** One CASE, since the planner takes that to keep half the rows. It would take a list of words to keep one in 100. */
export function filterByCounting(where: Conditions, filters: RunFilters): void {
  const { counted } = filters;
  if (!counted) return;
  const place = counted === "all" ? "TRUE" : `${counted === "first" ? "NOT" : ""} ${hasEarlierRun(where, filters)}`;
  where.add(`CASE WHEN ${standingOf("r", where, filters)} ${COUNTS} THEN ${place} ELSE FALSE END`);
}
