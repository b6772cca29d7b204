/**
 * The log is the queue. A server takes a due delivery by moving its next attempt a few seconds ahead, and keeps
 * moving it while the request lasts. If the server dies, the delivery simply falls due again.
 */
import type { Pool, PoolClient } from "pg";
import type { ServerEvent } from "../../core/api/events.ts";
import { SYSTEM } from "../accounts/actor.ts";
import { audit } from "../audit/audit.ts";
import { inTransaction, select, selectPrepared } from "../database/sql.ts";
import { type Attempted, type Outgoing, SECRETS_SQL } from "./attempt.ts";
import { retryWaitMs } from "./retry-schedule.ts";

const HELD_UNTIL = "now() + interval '6 seconds'";
const GONE = 410;

export interface TakenDelivery extends Outgoing {
  webhook_id: string;
  failures: number;
}

// An event is heard again after a crash, and its id keeps that from making a second row. A webhook that was made
// between the event and now does not get it.
const QUEUE = `
  INSERT INTO webhook_deliveries (webhook_id, event_id, event_type, body, next_attempt_at)
  SELECT id, $1::uuid, $2::text, $3::text, now() FROM webhooks
  WHERE enabled AND $2::text = ANY(events) AND NOT (created_at > $4::timestamptz AND created_at <= now())
  FOR KEY SHARE
  ON CONFLICT DO NOTHING RETURNING id`;

const TAKE = `
  WITH due AS MATERIALIZED (
    SELECT next.id, w.url, ${SECRETS_SQL} AS secrets FROM webhooks w CROSS JOIN LATERAL (
      SELECT id FROM webhook_deliveries
      WHERE webhook_id = w.id AND state = 'pending' AND next_attempt_at <= now() AND id <> ALL($3::uuid[])
      ORDER BY next_attempt_at LIMIT coalesce(($1::jsonb ->> w.id::text)::int, $2::int)
      FOR UPDATE SKIP LOCKED) AS next
    WHERE w.enabled)
  UPDATE webhook_deliveries d SET next_attempt_at = ${HELD_UNTIL} FROM due WHERE d.id = due.id
  RETURNING d.id, d.webhook_id, d.body, d.failures, due.url, due.secrets`;

// Every attempt is logged. A failure decides nothing if another server's attempt, or a replay, got there first.
const LOG_ATTEMPT = "UPDATE webhook_deliveries SET attempts = attempts || $2::jsonb WHERE id = $1";
const DELIVERED = "UPDATE webhook_deliveries SET state = 'delivered', next_attempt_at = NULL WHERE id = $1";
const FAILED = `
  UPDATE webhook_deliveries SET failures = failures + 1, next_attempt_at = now() + $3::float8 * interval '1 ms',
    state = (CASE WHEN $3::float8 IS NULL THEN 'failed' ELSE 'pending' END)::delivery_state
  WHERE id = $1 AND state = 'pending' AND failures = $2 RETURNING created_at`;

/** Resolves to whether any webhook wanted it. */
export async function queueEvent(pool: Pool, { id, type, timestamp, data }: ServerEvent): Promise<boolean> {
  const body = JSON.stringify({ type, timestamp, data });
  return (await selectPrepared(pool, QUEUE, [id, type, body, timestamp])).length > 0;
}

/** `room` is how many to take for each webhook that it names, and `usualRoom` for the others. */
export function takeDue(pool: Pool, room: Record<string, number>, usualRoom: number, inHand: string[]) {
  return selectPrepared<TakenDelivery>(pool, TAKE, [JSON.stringify(room), usualRoom, inHand]);
}

export async function keepHolding(pool: Pool, { id, failures }: TakenDelivery): Promise<void> {
  const stillOurs = "id = $1 AND state = 'pending' AND failures = $2";
  await pool.query(`UPDATE webhook_deliveries SET next_attempt_at = ${HELD_UNTIL} WHERE ${stillOurs}`, [id, failures]);
}

async function reasonToDisable(connection: PoolClient, webhookId: string, status: number | null, since: Date) {
  if (status === GONE) return "The endpoint answered 410 Gone.";
  const later =
    "SELECT 1 FROM webhook_deliveries WHERE webhook_id = $1 AND created_at >= $2 AND state = 'delivered' LIMIT 1";
  const tookAnother = (await select(connection, later, [webhookId, since])).length > 0;
  return tookAnother ? undefined : "Nothing was delivered in three days of retries.";
}

async function disable(connection: PoolClient, { webhook_id: id, url }: TakenDelivery, reason: string): Promise<void> {
  const update = "UPDATE webhooks SET enabled = false, disabled_reason = $2 WHERE id = $1 AND enabled";
  const { rowCount } = await connection.query(update, [id, reason]);
  if (rowCount) await audit(connection, SYSTEM, "webhook.disabled", { id, name: new URL(url).host }, { reason });
}

export function recordAttempt(pool: Pool, delivery: TakenDelivery, { attempt, askedWaitMs }: Attempted): Promise<void> {
  const { id, webhook_id, failures } = delivery;
  return inTransaction(pool, async (connection) => {
    // The webhook before its delivery, as a delete takes them, or the two could deadlock.
    await connection.query("SELECT FROM webhooks WHERE id = $1 FOR KEY SHARE", [webhook_id]);
    await connection.query(LOG_ATTEMPT, [id, JSON.stringify([attempt])]);
    if (!attempt.error) {
      await connection.query(DELIVERED, [id]);
      return;
    }
    const wait = attempt.status === GONE ? undefined : retryWaitMs(failures + 1, askedWaitMs);
    const [failed] = await select<{ created_at: Date }>(connection, FAILED, [id, failures, wait]);
    if (!failed || wait !== undefined) return;
    const reason = await reasonToDisable(connection, webhook_id, attempt.status, failed.created_at);
    if (reason) await disable(connection, delivery, reason);
  });
}
