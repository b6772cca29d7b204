import type { AlertSettings, AlertSubject } from "../../../core/api/alerts.ts";
import type { Transaction } from "../../database/sql.ts";

export interface WatchedRule {
  procedure_id: string | null;
  settings: AlertSettings;
  created_at: Date;
}

/** The run whose arrival calls for a look. */
export interface ArrivedRun {
  unit_id: string;
  procedure: { id: string; name: string };
  station: { id: string; name: string } | null;
}

/** Between the two states lies a band in which a watcher says nothing, so that one episode is one alert. */
export type Sighting =
  { key: string; state: "clear" } | { key: string; state: "trouble"; message: string; subject: AlertSubject };

/** It reads what is stored now, not the event, so a repeated or late event changes nothing. */
export type RunWatcher = (transaction: Transaction, rule: WatchedRule, run: ArrivedRun) => Promise<Sighting[]>;

/** SQL for a run of ordinary production that says something about its unit. */
export function isProduction(run: string, unit: string): string {
  return `${run}.yield_role IN ('passed', 'failed') AND ${unit}.sample IS NULL
    AND (${run}.environment IS NULL OR ${run}.environment = 'production')`;
}
