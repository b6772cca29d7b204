import type { ReleaseReport, StationReport } from "../../core/live/link.ts";
import type { ServerContext } from "../context.ts";
import { inTransaction, selectPrepared } from "../database/sql.ts";
import { storable } from "../database/storable.ts";
import { publish } from "../events/publish.ts";
import { announceChange } from "../sockets/changes.ts";
import type { HeldAgent } from "./held-agents.ts";

const STORE_REPORT = `
  UPDATE stations SET report = $3::text::jsonb, queued_runs = $4, clock_skew_ms = $5, last_seen_at = now()
  WHERE id = $1::uuid AND connection_id = $2`;

/** A station is believed only about its linked procedures, and about deployments that are theirs. */
const STORE_RELEASES = `
  UPDATE station_procedures l SET active_deployment_id = d.id, release_error = reported.error
  FROM station_procedures before
  LEFT JOIN json_to_recordset($2::text::json) AS reported(procedure_id uuid, active uuid, error text) USING (procedure_id)
  LEFT JOIN deployments d ON d.id = reported.active AND d.procedure_id = before.procedure_id
  WHERE before.station_id = $1::uuid AND l.station_id = before.station_id AND l.procedure_id = before.procedure_id
    AND (before.active_deployment_id, before.release_error) IS DISTINCT FROM (d.id, reported.error)
  RETURNING d.id, l.procedure_id, d.id IS DISTINCT FROM before.active_deployment_id AS is_new`;

type ChangedLink = { id: string | null; procedure_id: string; is_new: boolean };

function rowOf({ procedure_id, active_deployment_id: active, pending }: ReleaseReport) {
  return { procedure_id, active, error: pending?.state === "failed" ? (pending.error ?? "It failed.") : null };
}

async function storeReleases(context: ServerContext, station_id: string, releases: string): Promise<void> {
  const changed = await inTransaction(context.pool, async (transaction) => {
    const links = await selectPrepared<ChangedLink>(transaction, STORE_RELEASES, [station_id, releases]);
    for (const { id, procedure_id, is_new } of links) {
      if (id && is_new) await publish(transaction, "deployment.active", { id, procedure_id, station_id });
    }
    return links.length > 0;
  });
  if (changed) announceChange(context, "deployments");
}

async function store(context: ServerContext, agent: HeldAgent, report: StationReport, skewMs: number): Promise<void> {
  const values = [agent.stationId, agent.connectionId, JSON.stringify(report), report.queued_runs, skewMs];
  await selectPrepared(context.pool, STORE_REPORT, values);
  const releases = JSON.stringify(report.releases.map(rowOf));
  if (releases !== agent.releases) await storeReleases(context, agent.stationId, releases);
  agent.releases = releases;
  announceChange(context, "stations");
}

/** The skew takes in the report's time on its way, which is small beside any skew that matters. */
export function storeReport(context: ServerContext, agent: HeldAgent, report: StationReport): Promise<void> {
  const skewMs = report.sent_at - Date.now();
  const stored = agent.reporting.then(() => store(context, agent, storable(report), skewMs));
  agent.reporting = stored.catch(() => {});
  return stored;
}
