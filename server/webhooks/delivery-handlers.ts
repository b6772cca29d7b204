import { randomUUID } from "node:crypto";
import { type Delivery, deliveryAttempt } from "../../core/api/webhooks.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Call, Handlers } from "../api/handler.ts";
import { found, notFound } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { Prisma, WebhookDelivery } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { wired } from "../database/shapes.ts";
import { select } from "../database/sql.ts";
import { attemptDelivery, type Outgoing, SECRETS_SQL } from "./attempt.ts";
import { findWebhook, subjectOf } from "./find-webhook.ts";
import { sendSoon } from "./sender.ts";

const TEST_EVENT = "webhook.test";

function outputOf({ id, event_type, body, state, attempts, next_attempt_at, created_at }: WebhookDelivery): Delivery {
  const fields = wired({ id, event_type, body, state, next_attempt_at, created_at });
  return { ...fields, attempts: deliveryAttempt.array().parse(attempts) };
}

/** Starts the retries of the matching deliveries afresh. Resolves to how many there are. */
async function replay({ context, actor }: Call, id: string, which: Prisma.WebhookDeliveryWhereInput): Promise<number> {
  const replayed = await context.db.$transaction(async (transaction) => {
    const webhook = await findWebhook(transaction, id);
    if (!webhook.enabled)
      throw new JiglineError("conflict", "The webhook is switched off.", { suggestion: "Switch it on first." });
    const { count } = await transaction.webhookDelivery.updateMany({
      where: { webhook_id: id, ...which },
      data: { state: "pending", failures: 0, next_attempt_at: new Date() },
    });
    if (count > 0)
      await audit(transaction, actor, "webhook.replayed", subjectOf(webhook), { count, delivery_id: which.id });
    return count;
  });
  sendSoon(context);
  return replayed;
}

export const deliveryHandlers = {
  async "webhooks.list_deliveries"({ context: { db } }, { id, states, event_types, ...paging }) {
    await findWebhook(db, id);
    const rows = await db.webhookDelivery.findMany({
      where: { webhook_id: id, state: states && { in: states }, event_type: event_types && { in: event_types } },
      orderBy: [{ created_at: "desc" }, { id: "desc" }],
      ...pageWindow(paging),
    });
    return pageFrom(rows.map(outputOf), paging);
  },

  async "webhooks.replay"(call, { id, delivery_id }) {
    if ((await replay(call, id, { id: delivery_id })) === 0) throw notFound("Delivery", delivery_id);
    return { id: delivery_id };
  },

  "webhooks.replay_undelivered": async (call, { id }) => ({
    count: await replay(call, id, { state: { in: ["pending", "failed"] } }),
  }),

  async "webhooks.test"({ context, actor }, { id: webhook_id }) {
    const query = `SELECT url, ${SECRETS_SQL} AS secrets FROM webhooks w WHERE id = $1`;
    const [row] = await select<Pick<Outgoing, "url" | "secrets">>(context.pool, query, [webhook_id]);
    const endpoint = found(row, "Webhook", webhook_id);
    const id = randomUUID();
    const body = JSON.stringify({ type: TEST_EVENT, timestamp: new Date().toISOString(), data: { id: webhook_id } });
    const { attempt } = await attemptDelivery(context, { ...endpoint, id, body }, context.stopping);
    const state = attempt.error ? "failed" : "delivered";
    return context.db.$transaction(async (transaction) => {
      const delivery = await transaction.webhookDelivery.create({
        data: { id, webhook_id, event_id: id, event_type: TEST_EVENT, body, state, attempts: [attempt] },
      });
      await audit(transaction, actor, "webhook.tested", subjectOf({ id: webhook_id, url: endpoint.url }), { state });
      return outputOf(delivery);
    });
  },
} satisfies Handlers;
