/** Whether a station is online is a row in the database, so all servers agree and each change is published once. */
import type { ServerContext } from "../context.ts";
import { type Connection, inTransaction, selectPrepared } from "../database/sql.ts";
import { publish } from "../events/publish.ts";

export const BEAT_MS = 5000;
/** A station whose server has not vouched for it in this time went down with that server. */
const STALE_AFTER = "20 seconds";

export interface AgentConnection {
  stationId: string;
  connectionId: string;
  agentVersion: string;
}

type Changed = { id: string; name: string };

const GO_ONLINE = `
  UPDATE stations s SET online = true, connection_id = $2, agent_version = $3, last_seen_at = now(), revoked_at = NULL
  FROM (SELECT id, online FROM stations WHERE id = $1::uuid FOR NO KEY UPDATE) before
  WHERE s.id = before.id AND EXISTS (SELECT FROM api_keys WHERE station_id = s.id AND revoked_at IS NULL)
  RETURNING s.id, s.name, before.online AS was_online`;

const GO_OFFLINE = `
  UPDATE stations SET online = false, connection_id = NULL, last_seen_at = now()
  WHERE id = $1::uuid AND online AND ($2::text IS NULL OR connection_id = $2) RETURNING id, name`;

const VOUCH = `
  UPDATE stations SET last_seen_at = now()
  WHERE id IN (SELECT id FROM stations WHERE connection_id = ANY($1) FOR NO KEY UPDATE SKIP LOCKED)`;

const WRONGLY_OFFLINE = "SELECT id FROM stations WHERE id = ANY($1::uuid[]) AND NOT online";

const SWEEP = `
  UPDATE stations SET online = false, connection_id = NULL
  WHERE id IN (
    SELECT id FROM stations WHERE online AND last_seen_at < now() - interval '${STALE_AFTER}' FOR NO KEY UPDATE SKIP LOCKED)
  RETURNING id, name`;

export function markOnline({ pool }: ServerContext, agent: AgentConnection): Promise<void> {
  return inTransaction(pool, async (transaction) => {
    const values = [agent.stationId, agent.connectionId, agent.agentVersion];
    const [row] = await selectPrepared<Changed & { was_online: boolean }>(transaction, GO_ONLINE, values);
    if (row && !row.was_online) await publish(transaction, "station.online", { id: row.id, name: row.name });
  });
}

/** With `connectionId`, only if no newer connection has taken its place. */
export async function markOffline(transaction: Connection, stationId: string, connectionId?: string): Promise<void> {
  const [row] = await selectPrepared<Changed>(transaction, GO_OFFLINE, [stationId, connectionId ?? null]);
  if (row) await publish(transaction, "station.offline", row);
}

/** Says that this server still holds these agents, and puts right any that another server gave up on. */
export async function vouchFor(context: ServerContext, agents: readonly AgentConnection[]): Promise<void> {
  if (agents.length === 0) return;
  await selectPrepared(context.pool, VOUCH, [agents.map((agent) => agent.connectionId)]);
  const ids = agents.map((agent) => agent.stationId);
  const offline = await selectPrepared<{ id: string }>(context.pool, WRONGLY_OFFLINE, [ids]);
  for (const agent of agents) if (offline.some(({ id }) => id === agent.stationId)) await markOnline(context, agent);
}

export function sweepStale({ pool }: ServerContext): Promise<void> {
  return inTransaction(pool, async (transaction) => {
    for (const row of await selectPrepared<Changed>(transaction, SWEEP, [])) {
      await publish(transaction, "station.offline", row);
    }
  });
}
