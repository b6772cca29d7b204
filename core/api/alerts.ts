import { z } from "zod";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ENGINEERS, READERS } from "./rules.ts";

export const ALERT_KINDS = ["yield_drop", "consecutive_failures", "drift", "golden_failed", "station_offline"] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

/** One flat set, of which each kind reads its own. */
export const alertSettings = z.object({
  below: z.number().gt(0).max(1).default(0.9).describe("yield_drop: the first-pass yield, as a fraction."),
  units: z.int().min(5).max(5000).default(50).describe("yield_drop: how many of the latest units it is taken over."),
  failures: z.int().min(1).max(1000).default(3).describe("consecutive_failures: how many in a row."),
  phase_name: field.text(200).optional().describe("drift: required."),
  measurement_name: field.text(200).optional().describe("drift: required."),
  sigmas: z.number().min(0.5).max(100).default(1.5).describe("drift: how far the median may move from the baseline."),
  minutes: z.number().min(0).max(10_080).default(5).describe("station_offline: for how long."),
});
export type AlertSettings = z.output<typeof alertSettings>;

const kind = z.enum(ALERT_KINDS);

const alertRule = z.object({
  id,
  kind,
  procedure: field.named.nullable(),
  settings: alertSettings,
  description: z.string().describe("When it raises an alert, as a sentence."),
  enabled: z.boolean(),
  open_alerts: z.int(),
  created_at: z.string(),
});
export type AlertRuleOutput = z.output<typeof alertRule>;

/** What an alert is about. A webhook's `data` has these beside `id`, `rule_id`, `kind` and `message`. */
export const alertSubject = z.object({
  procedure: field.named.optional(),
  station: field.named.optional(),
  run_id: id.optional().describe("The latest run when it was raised."),
});
export type AlertSubject = z.output<typeof alertSubject>;

const alert = alertSubject.extend({
  id,
  rule_id: id,
  kind,
  message: z.string(),
  raised_at: z.string(),
  resolved_at: z.string().nullable(),
});
export type AlertOutput = z.output<typeof alert>;

export const alertOperations = {
  "alerts.list": defineOperation({
    method: "GET",
    path: "/v2/alerts",
    summary: "List alerts, one an episode: the open ones first, then the newest.",
    allow: READERS,
    input: z.object({ open: z.boolean().optional(), kinds: field.anyOf(kind), ...field.paging }),
    output: field.pageOf(alert),
  }),
  "alerts.list_rules": defineOperation({
    method: "GET",
    path: "/v2/alert-rules",
    summary: "List the rules that raise alerts. There are none until you add one.",
    allow: READERS,
    input: z.object(field.paging),
    output: field.pageOf(alertRule),
  }),
  "alerts.create_rule": defineOperation({
    method: "POST",
    path: "/v2/alert-rules",
    summary: "Add a rule. `yield_drop` and `drift` need a procedure; the other kinds cover all without one.",
    allow: ENGINEERS,
    input: alertSettings.extend({ kind, procedure_id: id.nullish() }),
    output: justId,
  }),
  "alerts.update_rule": defineOperation({
    method: "PATCH",
    path: "/v2/alert-rules/{id}",
    summary: "Pause a rule, which resolves its open alerts, or resume it.",
    allow: ENGINEERS,
    input: z.object({ id, enabled: z.boolean() }),
    output: justId,
  }),
  "alerts.delete_rule": defineOperation({
    method: "DELETE",
    path: "/v2/alert-rules/{id}",
    summary: "Delete a rule and its alerts.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
};
