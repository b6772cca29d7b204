import { randomBytes } from "node:crypto";
import type { Webhook as WebhookOutput } from "../../core/api/webhooks.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Handlers } from "../api/handler.ts";
import { audit, changesOf } from "../audit/audit.ts";
import type { Webhook } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { wired } from "../database/shapes.ts";
import { lock, type Transaction } from "../database/sql.ts";
import { checkUrl } from "./address-guard.ts";
import { readAllowList } from "./attempt.ts";
import { findWebhook, subjectOf } from "./find-webhook.ts";
import { sendSoon } from "./sender.ts";

const MOST_WEBHOOKS = 100;
const HOUR_MS = 3_600_000;

function newSecret(): string {
  return `whsec_${randomBytes(32).toString("base64")}`;
}

async function outputOf(db: Transaction, { secret, previous_secret, ...webhook }: Webhook): Promise<WebhookOutput> {
  const count = (state: "pending" | "failed") => db.webhookDelivery.count({ where: { webhook_id: webhook.id, state } });
  const overlap = webhook.previous_secret_expires_at;
  const previous_secret_expires_at = overlap && overlap > new Date() ? overlap : null;
  return wired({
    ...webhook,
    previous_secret_expires_at,
    pending: await count("pending"),
    failed: await count("failed"),
  });
}

export const webhookHandlers = {
  async "webhooks.create"({ context, actor }, { url, description, ...input }) {
    checkUrl(url, await readAllowList(context));
    const secret = newSecret();
    const events = [...new Set(input.events)];
    return context.db.$transaction(async (transaction) => {
      await lock(transaction, "webhooks");
      if ((await transaction.webhook.count()) >= MOST_WEBHOOKS) {
        const message = `There are already ${MOST_WEBHOOKS} webhooks, which is the limit.`;
        throw new JiglineError("conflict", message, { suggestion: "Delete one that is no longer used." });
      }
      const data = { url, events, description: description || null, secret: context.secrets.encrypt(secret) };
      const webhook = await transaction.webhook.create({ data });
      await audit(transaction, actor, "webhook.created", subjectOf(webhook), { events });
      return { id: webhook.id, secret };
    });
  },

  async "webhooks.list"({ context: { db } }, paging) {
    const rows = await db.webhook.findMany({ orderBy: [{ created_at: "asc" }, { id: "asc" }], ...pageWindow(paging) });
    const webhooks = [];
    for (const row of rows) webhooks.push(await outputOf(db, row));
    return pageFrom(webhooks, paging);
  },

  "webhooks.get": async ({ context: { db } }, { id }) => outputOf(db, await findWebhook(db, id)),

  async "webhooks.update"({ context, actor }, { id, url, enabled, description, ...input }) {
    if (url) checkUrl(url, await readAllowList(context));
    const changes = {
      enabled,
      description: description === "" ? null : description,
      events: input.events && [...new Set(input.events)],
    };
    const webhook = await context.db.$transaction(async (transaction) => {
      const before = await findWebhook(transaction, id);
      const data = { ...changes, url, disabled_reason: enabled ? null : undefined };
      const after = await transaction.webhook.update({ where: { id }, data });
      const moved = after.url !== before.url && { host: { from: subjectOf(before).name, to: subjectOf(after).name } };
      await audit(transaction, actor, "webhook.updated", subjectOf(after), { ...changesOf(before, changes), ...moved });
      return after;
    });
    sendSoon(context);
    return outputOf(context.db, webhook);
  },

  "webhooks.delete": ({ context, actor }, { id }) =>
    context.db.$transaction(async (transaction) => {
      const webhook = await findWebhook(transaction, id);
      await transaction.webhook.delete({ where: { id } });
      await audit(transaction, actor, "webhook.deleted", subjectOf(webhook));
      return { id };
    }),

  "webhooks.rotate_secret": ({ context, actor }, { id, overlap_hours }) =>
    context.db.$transaction(async (transaction) => {
      await lock(transaction, "webhooks");
      const webhook = await findWebhook(transaction, id);
      const secret = newSecret();
      const data = {
        secret: context.secrets.encrypt(secret),
        previous_secret: overlap_hours > 0 ? webhook.secret : null,
        previous_secret_expires_at: overlap_hours > 0 ? new Date(Date.now() + overlap_hours * HOUR_MS) : null,
      };
      await transaction.webhook.update({ where: { id }, data });
      await audit(transaction, actor, "webhook.secret_rotated", subjectOf(webhook), { overlap_hours });
      return { id, secret };
    }),
} satisfies Handlers;
