import { countOf } from "../../../core/display/format-number.ts";
import { select } from "../../database/sql.ts";
import { isProduction, type RunWatcher } from "./watcher.ts";

const LATEST_AT_STATION = `
  SELECT r.id, r.yield_role = 'passed' AS passed FROM runs r JOIN units u ON u.id = r.unit_id
  WHERE r.created_by_station_id = $1::uuid AND r.procedure_id = $2::uuid AND ${isProduction("r", "u")}
  ORDER BY r.started_at DESC LIMIT $3::int`;

export const watchConsecutiveFailures: RunWatcher = async (transaction, { settings }, { procedure, station }) => {
  if (!station) return [];
  const values = [station.id, procedure.id, settings.failures];
  const runs = await select<{ id: string; passed: boolean }>(transaction, LATEST_AT_STATION, values);
  const key = `${station.id} ${procedure.id}`;
  if (runs.some((run) => run.passed)) return [{ key, state: "clear" }];
  if (runs.length < settings.failures) return [];
  const message = `${countOf(settings.failures, "run")} of ${procedure.name} in a row failed at ${station.name}.`;
  return [{ key, state: "trouble", message, subject: { procedure, station, run_id: runs[0]?.id } }];
};
