import { formatPercent } from "../../../core/display/format-number.ts";
import { select } from "../../database/sql.ts";
import { isProduction, type RunWatcher } from "./watcher.ts";

/** The episode ends only once this many more units could fail without a new one. */
const UNITS_TO_SPARE = 2;

const LATEST_FIRST_RUNS = `
  SELECT r.id, r.yield_role = 'passed' AS passed FROM runs r JOIN units u ON u.id = r.unit_id
  WHERE r.procedure_id = $1::uuid AND ${isProduction("r", "u")} AND NOT EXISTS (
    SELECT FROM runs earlier WHERE earlier.unit_id = r.unit_id AND earlier.procedure_id = r.procedure_id
      AND (earlier.started_at, earlier.seq) < (r.started_at, r.seq) AND ${isProduction("earlier", "u")})
  ORDER BY r.started_at DESC LIMIT $2::int`;

export const watchYield: RunWatcher = async (transaction, { settings: { below, units } }, { procedure }) => {
  const runs = await select<{ id: string; passed: boolean }>(transaction, LATEST_FIRST_RUNS, [procedure.id, units]);
  if (runs.length < units) return [];
  const passed = runs.filter((run) => run.passed).length;
  const key = procedure.id;
  if (passed / units < below) {
    const figure = `${formatPercent(passed / units)} over the last ${units} units`;
    const message = `First-pass yield of ${procedure.name} is ${figure}, below ${formatPercent(below)}.`;
    return [{ key, state: "trouble", message, subject: { procedure, run_id: runs[0]?.id } }];
  }
  return passed === units || (passed - UNITS_TO_SPARE) / units >= below ? [{ key, state: "clear" }] : [];
};
