/**
 * A server works out what each of its own agents should have, and sends what differs from what it last sent. So no
 * caller has to say what changed, and two changes at once cannot reach a station in the wrong order.
 */
import type { Assignment, KnownOperator } from "../../core/live/link.ts";
import { sha256Hex } from "../../procedure/sha256.ts";
import type { ServerContext } from "../context.ts";
import { selectPrepared } from "../database/sql.ts";
import { heldAgents } from "./held-agents.ts";

const STATIONS = `
  SELECT s.id, s.name, coalesce((
    SELECT json_agg(json_build_object('id', p.id, 'name', p.name, 'deployment', CASE WHEN d.id IS NOT NULL THEN
      json_build_object('id', d.id, 'environment', d.environment,
                        'artifact_sha256', d.artifact_sha256, 'signature', d.signature) END) ORDER BY p.name, p.id)
    FROM station_procedures l
    JOIN procedures p ON p.id = l.procedure_id
    LEFT JOIN deployments d ON d.id = l.deployment_id AND d.status = 'ready'
    WHERE l.station_id = s.id), '[]') AS procedures
  FROM stations s WHERE s.id = ANY($1::uuid[]) AND s.deleted_at IS NULL`;

const OPERATORS = `
  SELECT coalesce(json_agg(json_strip_nulls(json_build_object(
    'id', b.id, 'name', b.name, 'email', u.email, b.kind || '_digest', b.hash)) ORDER BY b.name, b.id), '[]')::text AS json
  FROM badges b LEFT JOIN users u ON u.id = b.user_id WHERE u.banned IS NOT TRUE`;

type StationRow = Pick<Assignment, "name" | "procedures"> & { id: string };

/** It is the install's own, is no secret, and survives a backup. */
export function operatorSalt({ signingKey }: ServerContext): string {
  return sha256Hex(signingKey.publicKey);
}

async function sendDifferences(context: ServerContext): Promise<void> {
  const agents = [...heldAgents(context).values()];
  if (agents.length === 0) return;
  const [rows, [{ json } = { json: "[]" }]] = await Promise.all([
    selectPrepared<StationRow>(context.pool, STATIONS, [agents.map((agent) => agent.stationId)]),
    selectPrepared<{ json: string }>(context.pool, OPERATORS, []),
  ]);
  const stations = new Map(rows.map(({ id, ...station }) => [id, station]));
  const shared = { operators: JSON.parse(json) as KnownOperator[], operator_salt: operatorSalt(context) };
  const operators = sha256Hex(json);
  for (const agent of agents) {
    const station = stations.get(agent.stationId);
    const own = JSON.stringify(station);
    if (!station || (agent.sent?.own === own && agent.sent.operators === operators)) continue;
    agent.sent = { own, operators };
    agent.releases = undefined;
    agent.socket.emit("assignment", { ...station, ...shared } satisfies Assignment);
  }
}

const passes = new WeakMap<ServerContext, { last: Promise<void>; isWaiting: boolean }>();

/** One pass runs at a time, and all the calls that come during it share the next. Never rejects. */
export function refreshAssignments(context: ServerContext): Promise<void> {
  const state = passes.get(context) ?? { last: Promise.resolve(), isWaiting: false };
  passes.set(context, state);
  if (state.isWaiting) return state.last;
  state.isWaiting = true;
  state.last = state.last
    .then(() => {
      state.isWaiting = false;
      return context.stopping.aborted ? undefined : sendDifferences(context);
    })
    .catch((error: unknown) => context.log.warn({ err: error }, "The stations' assignments could not be refreshed."));
  return state.last;
}
