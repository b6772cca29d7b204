import { startOfDay } from "../../core/display/zoned-time.ts";
import type { Call } from "../api/handler.ts";
import { readSiteSettings } from "../settings/settings.ts";
import { readFailures } from "./failures.ts";
import { type Scope, timelineBetween, windowOf } from "./scope.ts";
import { readYieldBy, readYieldOverTime } from "./tally.ts";

export async function readOverview({ context: { pool, db }, actor }: Call) {
  const { time_zone: timeZone } = await readSiteSettings(pool);
  const now = new Date();
  const [first, last] = [startOfDay(now, timeZone), new Date(startOfDay(now, timeZone, -1).getTime() - 1)];
  const scope: Scope = {
    pool,
    actor,
    filters: { started_after: first.toISOString(), started_before: last.toISOString() },
  };
  const [figures, byProcedure, stations, failures, names] = await Promise.all([
    readYieldOverTime(scope, timelineBetween(scope, first, last, timeZone, "hour")),
    readYieldBy(scope, "procedure_id"),
    readYieldBy(scope, "created_by_station_id"),
    readFailures(scope),
    db.procedure.findMany({ select: { id: true, name: true }, orderBy: { name: "asc" } }),
  ]);
  const procedures = names.flatMap((named) => {
    const own = byProcedure.find(({ id }) => id === named.id);
    return own ? { ...own, ...named } : [];
  });
  return { ...figures, procedures, stations, failures, window: windowOf(scope) };
}
