import type { Pool } from "pg";
import type { Period, RunSelection } from "../../core/api/analytics-figures.ts";
import { dateOf } from "../../core/api/fields.ts";
import type { RunFilters } from "../../core/api/run-filters.ts";
import { startOfDay } from "../../core/display/zoned-time.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { type PeriodLength, periodLengthFor, periodStarts, periodsIn } from "../../core/statistics/periods.ts";
import type { Actor } from "../accounts/actor.ts";
import { requireLink } from "../accounts/station-limits.ts";
import type { Call } from "../api/handler.ts";
import { found, invalid } from "../api/refusals.ts";
import type { Conditions } from "../database/conditions.ts";
import { select } from "../database/sql.ts";
import { runConditions } from "../runs/filter.ts";
import { readSiteSettings } from "../settings/settings.ts";

const MOST_PERIODS = 2000;

/** The runs that a question is about. */
export interface Scope {
  pool: Pool;
  actor: Actor;
  filters: RunFilters;
}

export interface ProcedureScope extends Scope {
  procedureId: string;
}

export interface AskedScope extends ProcedureScope {
  timeZone: string;
  showsSimulated: boolean;
}

/** Conditions on `runs r`. `counted` is for where the caller's filters do not choose. */
export function conditionsOf({ actor, filters }: Scope, counted?: RunFilters["counted"]): Conditions {
  return runConditions(actor, { ...filters, counted: filters.counted ?? counted });
}

export function windowOf({ filters: { started_after, started_before } }: Scope) {
  const instant = (time: string | undefined) => (time ? dateOf(time).toISOString() : null);
  return { started_after: instant(started_after), started_before: instant(started_before) };
}

async function spanOf(scope: Scope): Promise<{ first: Date; last: Date } | undefined> {
  const where = conditionsOf(scope);
  const [span] = await select<{ first: Date | null; last: Date }>(
    scope.pool,
    `SELECT min(started_at) AS first, max(started_at) AS last FROM runs r WHERE ${where}`,
    where.values,
  );
  return span?.first ? { first: span.first, last: span.last } : undefined;
}

/** A line that has stood still for a month shows its last days of work. A clock set in the future moves nothing. */
async function startOfLastDays(scope: AskedScope, days: number): Promise<string | undefined> {
  const started_before = scope.filters.started_before ?? new Date().toISOString();
  const span = await spanOf({ ...scope, filters: { ...scope.filters, started_before } });
  if (!span || span.last.getTime() < 0) return undefined;
  return startOfDay(span.last, scope.timeZone, days - 1).toISOString();
}

export async function scopeOf({ context: { pool }, actor }: Call, selection: RunSelection): Promise<AskedScope> {
  const { procedure_id: procedureId, days, started_after, started_before } = selection;
  if (started_after && started_before && dateOf(started_after) > dateOf(started_before))
    throw invalid("started_before", "started_before must not be before started_after.");
  await requireLink(pool, actor, procedureId);
  const [[procedure], { time_zone: timeZone }] = await Promise.all([
    select<{ shows_simulated: boolean }>(pool, "SELECT shows_simulated FROM procedures WHERE id = $1", [procedureId]),
    readSiteSettings(pool),
  ]);
  const showsSimulated = found(procedure, "Procedure", procedureId).shows_simulated;
  const filters: RunFilters = { ...selection, procedure_ids: [procedureId] };
  const scope = { pool, actor, filters, procedureId, timeZone, showsSimulated };
  if (days > 0 && !started_after) filters.started_after = await startOfLastDays(scope, days);
  return scope;
}

export interface Timeline {
  length: PeriodLength;
  periods: Period[];
  /** SQL for the place in `periods` of a start time. */
  placeOf(column: string, where: Conditions): string;
}

export function timelineBetween(
  scope: Scope,
  first: Date,
  last: Date,
  timeZone: string,
  asked?: PeriodLength,
): Timeline {
  const spanMs = last.getTime() - first.getTime();
  const length = asked ?? periodLengthFor(spanMs);
  if (asked && periodsIn(spanMs, length) > MOST_PERIODS) {
    throw new JiglineError("too_large", `The runs span more than ${MOST_PERIODS} ${length}s.`, {
      argument: "period_length",
      suggestion: "Choose a longer period or a shorter window.",
    });
  }
  const starts = periodStarts(first, last, length, timeZone);
  const { started_after: from, started_before: until } = windowOf(scope);
  const periods = starts.map((start, at) => ({
    started_after: from && start < new Date(from) ? from : start.toISOString(),
    started_before:
      at + 1 < starts.length ? new Date(Number(starts[at + 1]) - 1).toISOString() : (until ?? last.toISOString()),
  }));
  // A run that arrives after the span was read joins the nearest period.
  const placeOf = (column: string, where: Conditions) =>
    `width_bucket(${column}, ${where.parameter(starts.slice(1))}::timestamptz[])`;
  return { length, periods, placeOf };
}

/** The periods from the first matching run to the last. */
export async function timelineOf(scope: AskedScope, asked?: PeriodLength): Promise<Timeline> {
  const span = await spanOf(scope);
  if (!span) return { length: asked ?? "day", periods: [], placeOf: () => "0::int" };
  return timelineBetween(scope, span.first, span.last, scope.timeZone, asked);
}
