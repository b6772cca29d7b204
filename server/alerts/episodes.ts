import { type AlertKind, alertSettings, alertSubject } from "../../core/api/alerts.ts";
import type { Alert, AlertRule } from "../database/generated/client.ts";
import { lock, type Transaction } from "../database/sql.ts";
import { publish } from "../events/publish.ts";
import type { Sighting, WatchedRule } from "./watchers/watcher.ts";

function eventData({ id, rule_id, message, details }: Alert, kind: string) {
  return { id, rule_id, kind: kind as AlertKind, message, ...alertSubject.parse(details) };
}

/** Servers look at a rule in turn, so that each sees what the last one raised. */
export function lockRule(transaction: Transaction, id: string): Promise<void> {
  return lock(transaction, `alert rule ${id}`);
}

export function openAlertsOf(transaction: Transaction, rule_id: string): Promise<Alert[]> {
  return transaction.alert.findMany({ where: { rule_id, resolved_at: null } });
}

export async function resolveAlert(transaction: Transaction, alert: Alert, rule: AlertRule): Promise<void> {
  await transaction.alert.update({ where: { id: alert.id }, data: { open_key: null, resolved_at: new Date() } });
  await publish(transaction, "alert.resolved", eventData(alert, rule.kind));
}

/** Raises an alert for each trouble that has none open, and resolves those whose trouble has cleared. */
export async function reviewRule(
  transaction: Transaction,
  id: string,
  watch: (rule: WatchedRule) => Promise<Sighting[]>,
): Promise<void> {
  await lockRule(transaction, id);
  const rule = await transaction.alertRule.findUnique({ where: { id, enabled: true } });
  if (!rule) return;
  const open = new Map((await openAlertsOf(transaction, id)).map((alert) => [alert.open_key, alert]));
  for (const sighting of await watch({ ...rule, settings: alertSettings.parse(rule.settings) })) {
    const alert = open.get(sighting.key);
    if (alert && sighting.state === "clear") await resolveAlert(transaction, alert, rule);
    if (alert || sighting.state === "clear") continue;
    const { key: open_key, message, subject: details } = sighting;
    const raised = await transaction.alert.create({ data: { rule_id: id, open_key, message, details } });
    await publish(transaction, "alert.raised", eventData(raised, rule.kind));
  }
}
