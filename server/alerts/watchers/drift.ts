import { formatNumber } from "../../../core/display/format-number.ts";
import { select, type Transaction } from "../../database/sql.ts";
import { type ArrivedRun, isProduction, type RunWatcher, type WatchedRule } from "./watcher.ts";

export const BASELINE_VALUES = 100;
export const RECENT_VALUES = 20;

/** `comparable` is the definitions of the measurement that have the unit which it has now. */
const DEFINITIONS = `
  definitions AS (
    SELECT id, units FROM measurement_definitions WHERE procedure_id = $1::uuid AND phase_name = $2 AND name = $3),
  comparable AS (
    SELECT id FROM definitions WHERE units IS NOT DISTINCT FROM (SELECT units FROM definitions ORDER BY id DESC LIMIT 1))`;

/** The `limit` values nearest in `order`, taken by index from each definition and then merged. */
function nearest(condition: string, order: "ASC" | "DESC", limit: number): string {
  return `(
    SELECT v.* FROM comparable d, LATERAL (
      SELECT m.value, m.started_at, r.id FROM measurements m JOIN runs r ON r.seq = m.run_seq JOIN units u ON u.id = r.unit_id
      WHERE m.definition_id = d.id AND m.is_final AND m.kind = 'numeric' AND abs(m.value) < 1e150
        AND ${isProduction("r", "u")} AND ${condition}
      ORDER BY m.started_at ${order} LIMIT ${limit}) v
    ORDER BY v.started_at ${order} LIMIT ${limit})`;
}

/** The last passing values before the rule was made, topped up with the first after it. So it is frozen. */
const BASELINE = `
  WITH ${DEFINITIONS}, baseline AS (
    SELECT * FROM (
      ${nearest("m.outcome <> 'FAIL' AND m.started_at <= $4::timestamptz", "DESC", BASELINE_VALUES)} UNION ALL
      ${nearest("m.outcome <> 'FAIL' AND m.started_at > $4::timestamptz", "ASC", BASELINE_VALUES)}) around
    ORDER BY started_at LIMIT ${BASELINE_VALUES})
  SELECT count(*)::int AS n, avg(value) AS mean, stddev_samp(value) AS sigma, min(value) = max(value) AS constant,
    min(value) AS least, max(started_at) AS ended_at FROM baseline`;

/** A median, so that one dead unit is no drift. */
const RECENT = `
  WITH ${DEFINITIONS}
  SELECT count(*)::int AS n, percentile_cont(0.5) WITHIN GROUP (ORDER BY value) AS median,
    (array_agg(id::text ORDER BY started_at DESC))[1] AS run_id
  FROM ${nearest("m.started_at > $4::timestamptz AND r.created_by_station_id IS NOT DISTINCT FROM $5::uuid", "DESC", RECENT_VALUES)} recent`;

type Baseline = { n: number; mean: number; sigma: number; constant: boolean; least: number; ended_at: Date };
type Recent = { n: number; median: number; run_id: string };

async function readWindows(transaction: Transaction, { settings, created_at }: WatchedRule, run: ArrivedRun) {
  const measurement = [run.procedure.id, settings.phase_name, settings.measurement_name];
  const [baseline] = await select<Baseline>(transaction, BASELINE, [...measurement, created_at]);
  if (!baseline || baseline.n < BASELINE_VALUES) return undefined;
  const [recent] = await select<Recent>(transaction, RECENT, [
    ...measurement,
    baseline.ended_at,
    run.station?.id ?? null,
  ]);
  return recent && recent.n === RECENT_VALUES ? { baseline, recent } : undefined;
}

export const watchDrift: RunWatcher = async (transaction, rule, run) => {
  const windows = await readWindows(transaction, rule, run);
  if (!windows) return [];
  const { baseline, recent } = windows;
  const { procedure, station } = run;
  // Rounding leaves equal values with a tiny sigma and a mean that is slightly off.
  const [centre, sigma] = baseline.constant ? [baseline.least, 0] : [baseline.mean, baseline.sigma];
  const shift = Math.abs(recent.median - centre);
  const allowed = rule.settings.sigmas * sigma;
  const key = station?.id ?? "no station";
  if (shift <= allowed / 2) return [{ key, state: "clear" }];
  if (shift <= allowed) return [];
  const distance = sigma > 0 ? `${formatNumber(shift / sigma, 2)} σ from` : "away from";
  const message =
    `${rule.settings.measurement_name} of ${procedure.name} has drifted${station ? ` at ${station.name}` : ""}: the median ` +
    `of the last ${RECENT_VALUES} values is ${formatNumber(recent.median)}, ${distance} the baseline's ${formatNumber(centre)}.`;
  return [
    { key, state: "trouble", message, subject: { procedure, station: station ?? undefined, run_id: recent.run_id } },
  ];
};
