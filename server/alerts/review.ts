import { z } from "zod";
import type { AlertKind } from "../../core/api/alerts.ts";
import type { ServerEvent } from "../../core/api/events.ts";
import type { ServerContext } from "../context.ts";
import { selectPrepared } from "../database/sql.ts";
import { defineJob } from "../jobs/job.ts";
import { reviewRule } from "./episodes.ts";
import { watchConsecutiveFailures } from "./watchers/consecutive-failures.ts";
import { watchDrift } from "./watchers/drift.ts";
import { watchGoldenUnits } from "./watchers/golden-failed.ts";
import { watchStations } from "./watchers/station-offline.ts";
import type { RunWatcher } from "./watchers/watcher.ts";
import { watchYield } from "./watchers/yield-drop.ts";

type RunKind = Exclude<AlertKind, "station_offline">;

const RUN_WATCHERS: Record<RunKind, RunWatcher> = {
  yield_drop: watchYield,
  consecutive_failures: watchConsecutiveFailures,
  drift: watchDrift,
  golden_failed: watchGoldenUnits,
};

/** The one query that every run pays for. */
const RULES_FOR_RUN = `
  SELECT id, kind FROM alert_rules
  WHERE enabled AND kind = ANY($2::text[]) AND (procedure_id IS NULL OR procedure_id = $1::uuid)`;

async function reviewRun({ db, pool }: ServerContext, { id, procedure_id }: ServerEvent["data"]): Promise<void> {
  const kinds = Object.keys(RUN_WATCHERS);
  const rules = await selectPrepared<{ id: string; kind: RunKind }>(pool, RULES_FOR_RUN, [procedure_id, kinds]);
  if (rules.length === 0) return;
  const named = { select: { id: true, name: true } };
  const found = await db.run.findUnique({
    where: { id },
    select: { unit_id: true, procedure: named, created_by_station: named },
  });
  if (!found) return;
  const run = { ...found, station: found.created_by_station };
  for (const { id: ruleId, kind } of rules) {
    await db.$transaction((transaction) =>
      reviewRule(transaction, ruleId, (rule) => RUN_WATCHERS[kind](transaction, rule, run)),
    );
  }
}

async function reviewStations({ db }: ServerContext): Promise<void> {
  for (const { id } of await db.alertRule.findMany({ where: { kind: "station_offline", enabled: true } })) {
    await db.$transaction((transaction) => reviewRule(transaction, id, (rule) => watchStations(transaction, rule)));
  }
}

export async function reviewAlerts(context: ServerContext, { type, data }: ServerEvent): Promise<void> {
  if (type === "run.created") await reviewRun(context, data);
  if (type === "station.online" || type === "station.offline") await reviewStations(context);
}

/** Silence sends no event. */
export const reviewSilentStations = defineJob({
  name: "review_silent_stations",
  payload: z.object({}),
  schedule: "* * * * *",
  run: reviewStations,
});
