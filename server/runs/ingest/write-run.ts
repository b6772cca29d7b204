import type { PoolClient } from "pg";
import { dateOf } from "../../../core/api/fields.ts";
import { auditStatement } from "../../audit/audit.ts";
import { selectPrepared } from "../../database/sql.ts";
import { type Statement, selectTogether } from "../../database/together.ts";
import { eventStatement } from "../../events/publish.ts";
import { lockAssemblies } from "../../units/assembly.ts";
import { markSiblings } from "../rollups.ts";
import { deploymentIdOf } from "./references.ts";
import { logStatement, measurementStatement, phaseStatement } from "./result-statements.ts";
import { type NewRun, runStatements } from "./run-statements.ts";
import { fitSubUnits, type SubUnits } from "./sub-units.ts";

const INSERT_SERIES = "INSERT INTO series (run_seq, measurement_position, axis, data) VALUES ($1, $2, $3, $4)";

function eventsOf({ id, actor, upload, known, rows }: NewRun): Record<string, Statement> {
  const { outcome, serial_number, procedure_id } = upload;
  const data = {
    id,
    outcome,
    serial_number,
    procedure_id,
    procedure_name: known.procedure_name,
    part_number: upload.part_number ?? null,
    batch_number: upload.batch_number ?? null,
    station_id: actor.kind === "station" ? actor.id : null,
    deployment_id: deploymentIdOf(upload),
    started_at: dateOf(upload.started_at).toISOString(),
    ended_at: dateOf(upload.ended_at).toISOString(),
    partial: upload.partial ?? false,
    simulated: upload.simulated ?? false,
  };
  const failed = outcome === "FAIL" || outcome === "TIMEOUT" || rows.yieldRole === "failed";
  return {
    created: eventStatement("run.created", data),
    ...(failed && { failed: eventStatement("run.failed", data) }),
  };
}

/** One round trip, since each costs the server about as much as fifty measurements. */
async function insertRows(connection: PoolClient, run: NewRun, quiet: boolean) {
  const { id, actor, upload, rows, definitionIds } = run;
  const events = quiet ? {} : eventsOf(run);
  const statements = {
    ...runStatements(run),
    new_phases: phaseStatement(rows.phases),
    new_measurements: measurementStatement(rows.measurements, definitionIds),
    ...(upload.logs?.length ? { new_logs: logStatement(upload.logs) } : {}),
    audited: auditStatement(actor, "run.created", { id, name: upload.serial_number }, { outcome: upload.outcome }),
    ...events,
  };
  const query = `SELECT seq, unit_id, unit.is_new FROM ${["unit", "run", ...Object.keys(events)].join(", ")}`;
  const [inserted] = await selectTogether(connection, statements, query);
  return inserted as { seq: number; unit_id: string; is_new: boolean };
}

/** All that a run's transaction does. */
export async function writeRun(
  connection: PoolClient,
  run: NewRun,
  subUnits: SubUnits | undefined,
  quiet = false,
): Promise<void> {
  const { id, actor, upload, rows } = run;
  const startedAt = dateOf(upload.started_at);
  if (subUnits) await lockAssemblies(connection);
  const { seq, unit_id: unitId, is_new: unitIsNew } = await insertRows(connection, run, quiet);
  if (subUnits) await fitSubUnits(connection, actor, { id, unitId, startedAt }, subUnits);
  for (const [position, { split }] of rows.measurements.entries()) {
    for (const { axis, data } of split.series)
      await selectPrepared(connection, INSERT_SERIES, [seq, position, axis, data]);
  }
  if (!unitIsNew) await markSiblings(connection, { seq, unitId, procedureId: upload.procedure_id });
}
