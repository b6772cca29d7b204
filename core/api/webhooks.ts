import { z } from "zod";
import { EVENT_TYPES } from "./events.ts";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ENGINEERS } from "./rules.ts";

const endpoint = z.object({
  url: field.text(2000).describe("An http or https address."),
  events: z.array(z.enum(EVENT_TYPES)).min(1).max(100),
  description: z.string().trim().max(500).nullish(),
});

const deliveryState = z.enum(["pending", "delivered", "failed"]);

export const deliveryAttempt = z.object({
  at: z.string(),
  duration_ms: z.number(),
  status: z.int().nullable().describe("Null where no answer came."),
  error: z.string().nullable().describe("Why it failed, with the start of the answer."),
});
export type DeliveryAttempt = z.output<typeof deliveryAttempt>;

const delivery = z.object({
  id: id.describe("Sent as `webhook-id`, on every attempt and replay."),
  event_type: z.string(),
  body: z.string(),
  state: deliveryState,
  attempts: z.array(deliveryAttempt),
  next_attempt_at: z.string().nullable(),
  created_at: z.string(),
});
export type Delivery = z.output<typeof delivery>;

const webhook = z.object({
  id,
  url: z.string(),
  description: z.string().nullable(),
  events: z.array(z.string()),
  enabled: z.boolean(),
  disabled_reason: z.string().nullable(),
  previous_secret_expires_at: z.string().nullable().describe("Until then, the secret before also signs."),
  pending: z.int(),
  failed: z.int(),
  created_at: z.string(),
});
export type Webhook = z.output<typeof webhook>;

const withSecret = z.object({ id, secret: z.string().describe("It is not shown again.") });

export const webhookOperations = {
  "webhooks.create": defineOperation({
    method: "POST",
    path: "/v2/webhooks",
    summary: "Have events posted to an address, signed as Standard Webhooks.",
    allow: ENGINEERS,
    input: endpoint,
    output: withSecret,
  }),
  "webhooks.list": defineOperation({
    method: "GET",
    path: "/v2/webhooks",
    summary: "List webhooks.",
    allow: ENGINEERS,
    input: z.object(field.paging),
    output: field.pageOf(webhook),
  }),
  "webhooks.get": defineOperation({
    method: "GET",
    path: "/v2/webhooks/{id}",
    summary: "Get a webhook.",
    allow: ENGINEERS,
    input: justId,
    output: webhook,
  }),
  "webhooks.update": defineOperation({
    method: "PATCH",
    path: "/v2/webhooks/{id}",
    summary: "Change a webhook, or switch it on or off.",
    allow: ENGINEERS,
    input: endpoint.partial().extend({ id, enabled: z.boolean().optional() }),
    output: webhook,
  }),
  "webhooks.delete": defineOperation({
    method: "DELETE",
    path: "/v2/webhooks/{id}",
    summary: "Delete a webhook with its log.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
  "webhooks.rotate_secret": defineOperation({
    method: "POST",
    path: "/v2/webhooks/{id}/rotate-secret",
    summary: "Make a new secret. For a while, deliveries are signed with both.",
    allow: ENGINEERS,
    input: z.object({ id, overlap_hours: z.number().min(0).max(720).default(24) }),
    output: withSecret,
  }),
  "webhooks.test": defineOperation({
    method: "POST",
    path: "/v2/webhooks/{id}/test",
    summary: "Send a `webhook.test` event once, and wait for the answer.",
    allow: ENGINEERS,
    input: justId,
    output: delivery,
  }),
  "webhooks.list_deliveries": defineOperation({
    method: "GET",
    path: "/v2/webhooks/{id}/deliveries",
    summary: "Read a webhook's log, latest first.",
    allow: ENGINEERS,
    input: z.object({ id, states: field.anyOf(deliveryState), event_types: field.anyOf(z.string()), ...field.paging }),
    output: field.pageOf(delivery),
  }),
  "webhooks.replay": defineOperation({
    method: "POST",
    path: "/v2/webhooks/{id}/deliveries/{delivery_id}/replay",
    summary: "Send a delivery again now, with the same id and body.",
    allow: ENGINEERS,
    input: z.object({ id, delivery_id: id }),
    output: justId,
  }),
  "webhooks.replay_undelivered": defineOperation({
    method: "POST",
    path: "/v2/webhooks/{id}/replay",
    summary: "Send every failed or waiting delivery again now.",
    allow: ENGINEERS,
    input: justId,
    output: z.object({ count: z.int() }),
  }),
};
