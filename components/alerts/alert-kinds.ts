import { ALERT_KINDS, type AlertKind } from "../../core/api/alerts.ts";

export const KIND_LABELS: Record<AlertKind, string> = {
  yield_drop: "Yield drop",
  consecutive_failures: "Consecutive failures",
  drift: "Drift",
  golden_failed: "Golden unit fails",
  station_offline: "Station offline",
};

export const KIND_OPTIONS = ALERT_KINDS.map((value) => ({ value, label: KIND_LABELS[value] }));
