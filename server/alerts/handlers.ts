import { type AlertKind, type AlertSettings, alertSettings, alertSubject } from "../../core/api/alerts.ts";
import { countOf, formatPercent } from "../../core/display/format-number.ts";
import type { Handlers } from "../api/handler.ts";
import { found, invalid } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { AlertRule } from "../database/generated/client.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { wired } from "../database/shapes.ts";
import type { Transaction } from "../database/sql.ts";
import { lockRule, openAlertsOf, resolveAlert } from "./episodes.ts";
import { BASELINE_VALUES, RECENT_VALUES } from "./watchers/drift.ts";

const DESCRIPTIONS: Record<AlertKind, (settings: AlertSettings) => string> = {
  yield_drop: ({ below, units }) => `First-pass yield over the last ${units} units is below ${formatPercent(below)}.`,
  consecutive_failures: ({ failures }) => `A station fails ${countOf(failures, "run")} in a row.`,
  drift: ({ phase_name, measurement_name, sigmas }) =>
    `A station's median of ${measurement_name} (${phase_name}) over ${RECENT_VALUES} values is more than ${sigmas} σ ` +
    `from a baseline of ${BASELINE_VALUES}.`,
  golden_failed: () => "A golden unit fails.",
  station_offline: ({ minutes }) => `A station is offline for ${countOf(minutes, "minute")}.`,
};

/** A misspelt name would make a rule that never fires. */
async function requireMeasurement(
  transaction: Transaction,
  procedure_id: string,
  settings: AlertSettings,
): Promise<void> {
  const { phase_name, measurement_name: name } = settings;
  if (!phase_name) throw invalid("phase_name", "A drift rule needs a phase_name.");
  if (!name) throw invalid("measurement_name", "A drift rule needs a measurement_name.");
  if (await transaction.measurementDefinition.findFirst({ where: { procedure_id, phase_name, name } })) return;
  throw invalid("measurement_name", `No run of this procedure has a measurement "${name}" in a phase "${phase_name}".`);
}

/** Ends its open alerts, so that whoever was told of one hears that it is over. */
async function takeRule(transaction: Transaction, id: string, closing: boolean): Promise<AlertRule> {
  await lockRule(transaction, id);
  const rule = found(await transaction.alertRule.findUnique({ where: { id } }), "Alert rule", id);
  for (const alert of closing ? await openAlertsOf(transaction, id) : []) await resolveAlert(transaction, alert, rule);
  return rule;
}

export const alertHandlers = {
  async "alerts.list"({ context: { db } }, { open, kinds, ...paging }) {
    const alerts = await db.alert.findMany({
      where: {
        rule: { kind: kinds && { in: kinds } },
        ...(open !== undefined && { resolved_at: open ? null : { not: null } }),
      },
      include: { rule: { select: { kind: true } } },
      orderBy: [{ resolved_at: { sort: "desc", nulls: "first" } }, { raised_at: "desc" }, { id: "desc" }],
      ...pageWindow(paging),
    });
    const shown = alerts.map(({ id, rule_id, rule, message, details, raised_at, resolved_at }) => ({
      ...wired({ id, rule_id, message, raised_at, resolved_at }),
      ...alertSubject.parse(details),
      kind: rule.kind as AlertKind,
    }));
    return pageFrom(shown, paging);
  },

  async "alerts.list_rules"({ context: { db } }, paging) {
    const rules = await db.alertRule.findMany({
      include: {
        procedure: { select: { id: true, name: true } },
        _count: { select: { alerts: { where: { resolved_at: null } } } },
      },
      orderBy: [{ created_at: "asc" }, { id: "asc" }],
      ...pageWindow(paging),
    });
    const shown = rules.map(({ id, procedure, enabled, created_at, _count, ...rule }) => {
      const [kind, settings] = [rule.kind as AlertKind, alertSettings.parse(rule.settings)];
      const description = DESCRIPTIONS[kind](settings);
      return {
        ...wired({ id, procedure, enabled, created_at }),
        kind,
        settings,
        description,
        open_alerts: _count.alerts,
      };
    });
    return pageFrom(shown, paging);
  },

  "alerts.create_rule": ({ context, actor }, { kind, procedure_id, ...settings }) =>
    context.db.$transaction(async (transaction) => {
      if (procedure_id) {
        found(await transaction.procedure.findUnique({ where: { id: procedure_id } }), "Procedure", procedure_id);
        if (kind === "drift") await requireMeasurement(transaction, procedure_id, settings);
      } else if (kind === "drift" || kind === "yield_drop") {
        throw invalid("procedure_id", "This kind of rule needs a procedure.");
      }
      const { id } = await transaction.alertRule.create({ data: { kind, procedure_id, settings } });
      await audit(
        transaction,
        actor,
        "alert_rule.created",
        { id, name: kind },
        { procedure_id, rule: DESCRIPTIONS[kind](settings) },
      );
      return { id };
    }),

  "alerts.update_rule": ({ context, actor }, { id, enabled }) =>
    context.db.$transaction(async (transaction) => {
      const { kind } = await takeRule(transaction, id, !enabled);
      await transaction.alertRule.update({ where: { id }, data: { enabled } });
      await audit(transaction, actor, "alert_rule.updated", { id, name: kind }, { enabled });
      return { id };
    }),

  "alerts.delete_rule": ({ context, actor }, { id }) =>
    context.db.$transaction(async (transaction) => {
      const { kind } = await takeRule(transaction, id, true);
      await transaction.alertRule.delete({ where: { id } });
      await audit(transaction, actor, "alert_rule.deleted", { id, name: kind });
      return { id };
    }),
} satisfies Handlers;
