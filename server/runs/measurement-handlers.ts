import type { OutputOf, ParsedInputOf } from "../../core/api/table.ts";
import type { Actor } from "../accounts/actor.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import type { Conditions } from "../database/conditions.ts";
import { selectPage } from "../database/page.ts";
import { select } from "../database/sql.ts";
import { runConditions } from "./filter.ts";
import { readMeasurements } from "./read/measurements.ts";
import { measurementOutput, validatorsOutput } from "./read/outputs.ts";
import { type ResultKey, resultId } from "./result-id.ts";
import { oneResult, PROCEDURE_COLUMN, RUN_COLUMN, withRun } from "./result-query.ts";
import { type Declared, joinMeasurement, type MeasurementRow } from "./stored-measurement.ts";

const FROM = `${withRun("measurements")} JOIN measurement_definitions d ON d.id = x.definition_id`;

const SORT_COLUMNS = {
  started_at: ["r.started_at", "r.seq"],
  value: ["x.value", "r.seq"],
  outcome: ["x.outcome::text", "r.seq"],
  serial_number: ["u.key", "r.seq"],
  phase_name: ["d.phase_name", "r.seq"],
  measurement_name: ["d.name", "r.seq"],
};

// Of the detail, which may hold a long value, only the validators' outcomes are fetched.
const LIST_COLUMNS = `x.run_seq, x.position, x.started_at, x.outcome, x.marginal, x.kind, x.value, x.text, x.is_final,
  json_build_object('validator_outcomes', x.detail->'validator_outcomes') AS detail,
  d.phase_name, d.units, d.declared, r.id AS run_id, u.serial_number, u.sample,
  (SELECT retry_count FROM phases WHERE run_seq = x.run_seq AND position = x.phase_position) AS retry_count`;

type Listed = OutputOf<"measurements.list">["data"][number];
type Row = MeasurementRow &
  ResultKey &
  Pick<Listed, "phase_name" | "units" | "run_id" | "serial_number" | "sample" | "retry_count"> & {
    declared: Declared;
    started_at: Date;
    is_final: boolean;
  };

function listed(row: Row): Listed {
  const { phase_name, units, run_id, serial_number, sample, retry_count } = row;
  const { name, measured_value: value, validators } = joinMeasurement(row.declared, row);
  return {
    id: resultId("measurement", row),
    ...{ phase_name, units, run_id, serial_number, sample, retry_count },
    measurement_name: name,
    started_at: row.started_at.toISOString(),
    value: typeof value === "number" ? value : null,
    bool_value: typeof value === "boolean" ? value : null,
    string_value: typeof value === "string" ? value : null,
    measurement_outcome: row.outcome,
    measurement_type: row.kind,
    is_final_attempt: row.is_final,
    validators: validatorsOutput(validators),
  };
}

function conditionsOf(actor: Actor, input: ParsedInputOf<"measurements.list">): Conditions {
  // The run filters have a `value_min` of their own, which selects whole runs.
  const { value_min, ...runFilters } = input;
  const where = runConditions(actor, { ...runFilters, procedure_ids: [input.procedure_id] });
  where.compare("d.procedure_id", "=", input.procedure_id);
  where.compare("d.phase_name", "=", input.phase_name);
  where.anyOf("d.phase_name", input.phase_names);
  where.compare("d.name", "=", input.measurement_name);
  where.during("x.started_at", input.started_after, input.started_before);
  where.anyOf("x.outcome", input.measurement_outcomes);
  where.anyOf("x.kind", input.measurement_types);
  where.anyOf("x.text", input.value_strings);
  where.nested(
    // Postgres holds NaN to be greater than every number.
    (clause) => `x.kind = 'numeric' AND x.value <> 'NaN' AND ${clause}`,
    () => {
      where.compare("x.value", ">=", value_min);
      where.compare("x.value", "<=", input.value_max);
    },
  );
  if (input.value_bool !== undefined) where.add(`x.kind = 'boolean' AND x.value = ${Number(input.value_bool)}`);
  if (input.exclude_retries) where.add("x.is_final");
  return where;
}

export const measurementHandlers = {
  async "measurements.list"({ context, actor }, input) {
    const order = [...SORT_COLUMNS[input.sort_by], "x.position"];
    const query = { columns: LIST_COLUMNS, from: FROM, where: conditionsOf(actor, input), order };
    const { data, meta } = await selectPage<Row>(context.pool, query, input);
    return { data: data.map(listed), meta };
  },

  async "measurements.get"({ context: { pool }, actor }, { id }) {
    const where = oneResult(actor, "measurement", id);
    type Owners = Pick<OutputOf<"measurements.get">, "run" | "procedure"> & ResultKey & { phase_name: string };
    const rows = await select<Owners>(
      pool,
      `SELECT x.run_seq, x.position, d.phase_name, ${RUN_COLUMN}, ${PROCEDURE_COLUMN} FROM ${FROM} WHERE ${where}`,
      where.values,
    );
    const { run_seq, position, phase_name, ...owners } = found(rows[0], "Measurement", id);
    const stored = found((await readMeasurements(pool, { runSeqs: [run_seq], position }))[0], "Measurement", id);
    const phase = { id: resultId("phase", { run_seq, position: stored.phase_position }), name: phase_name };
    return { ...measurementOutput(stored, stored.measurement), phase, ...owners };
  },
} satisfies Handlers;
