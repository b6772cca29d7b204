import type { Procedure } from "../../core/format/procedure.ts";
import type { RunRecord } from "../../core/run/record.ts";
import type { StationActor } from "../../server/accounts/actor.ts";
import type { ServerContext } from "../../server/context.ts";
import { ingestRun } from "../../server/runs/ingest/store-run.ts";
import { ensureLinkedStation } from "./furnish.ts";
import { HISTORY_STATIONS, planHistory } from "./history-plan.ts";
import { recordOf } from "./history-record.ts";

const SENDERS = 6;

/** Sends the power board's simulated history as its stations would have. Runs have fixed ids, so a resend is harmless. */
export async function loadHistory(context: ServerContext, procedure: Procedure, procedureId: string): Promise<void> {
  const stations = new Map<string, StationActor>();
  for (const name of HISTORY_STATIONS) {
    stations.set(name, { kind: "station", name, id: await ensureLinkedStation(context, name, [procedureId]) });
  }
  const unsent: { station: StationActor; record: RunRecord }[] = [];
  planHistory(Date.now(), (run) => {
    const record = recordOf(procedure, procedureId, run);
    unsent.push({ station: stations.get(run.station) as StationActor, record });
    return record.outcome === "PASS";
  });
  const queue = unsent.values();
  async function send(): Promise<void> {
    for (const { station, record } of queue) await ingestRun(context, station, record, { quiet: true });
  }
  await Promise.all(Array.from({ length: SENDERS }, send));
}

/**
 * Lets simulated runs count for the demo's procedures, the first of which gets the history. That setting is made last,
 * so it also says that the history is whole: a load that was cut short goes on, and a finished one is never repeated.
 */
export async function ensureHistory(context: ServerContext, powerBoard: Procedure, procedureIds: readonly string[]) {
  const [id = ""] = procedureIds;
  const { shows_simulated } = await context.db.procedure.findUniqueOrThrow({ where: { id } });
  if (!shows_simulated) await loadHistory(context, powerBoard, id);
  await context.db.procedure.updateMany({ where: { id: { in: [...procedureIds] } }, data: { shows_simulated: true } });
}
