import type { Pool } from "pg";
import type { MeasurementName, ValueKind } from "../../core/api/analytics-figures.ts";
import { formatCount } from "../../core/display/format-number.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Reading } from "../../core/statistics/readings.ts";
import type { Conditions } from "../database/conditions.ts";
import { select } from "../database/sql.ts";
import { DEFINITION_COLUMNS, type Definition } from "./measurement-rollup.ts";
import { conditionsOf, type ProcedureScope } from "./scope.ts";

/** They are held in memory, at about 200 bytes each. */
const MOST_READINGS = 1_000_000;

/** Every wording and pair of limits that a measurement has had, oldest first. */
export async function definitionsOf({ pool, procedureId }: ProcedureScope, named: MeasurementName) {
  const matching = await select<Definition>(
    pool,
    `SELECT ${DEFINITION_COLUMNS} FROM measurement_definitions
     WHERE procedure_id = $1 AND phase_name = $2 AND $3 IN (name, label) ORDER BY id`,
    [procedureId, named.phase_name, named.measurement_name],
  );
  const byKey = matching.filter(({ name }) => name === named.measurement_name);
  return byKey.length > 0 ? byKey : matching.filter(({ name }) => name === matching.at(-1)?.name);
}

/** The FROM and WHERE of a measurement's results `m` in the runs `r`. First runs, so that a retest does not weigh twice. */
export function resultsOf(scope: ProcedureScope, definitions: Definition[]): { from: string; where: Conditions } {
  const where = conditionsOf(scope, "first");
  where.add(`m.is_final AND m.definition_id = ANY(${where.parameter(definitions.map(({ id }) => id))})`);
  where.during("m.started_at", scope.filters.started_after, scope.filters.started_before);
  return { from: "measurements m JOIN runs r ON r.seq = m.run_seq", where };
}

type Row = [
  runSeq: number,
  position: number,
  at: number,
  kind: ValueKind,
  value: number | null,
  text: string | null,
  failed: boolean,
  definitionId: number,
];

export async function readReadings(scope: ProcedureScope, definitions: Definition[]): Promise<Reading[]> {
  if (definitions.length === 0) return [];
  const { from, where } = resultsOf(scope, definitions);
  const text = `
    SELECT m.run_seq, m.position, round(date_part('epoch', m.started_at) * 1000), m.kind, m.value, m.text,
      m.outcome = 'FAIL', m.definition_id
    FROM ${from} WHERE ${where} LIMIT ${MOST_READINGS + 1}`;
  const { rows } = await scope.pool.query<Row>({ text, values: where.values, rowMode: "array" });
  if (rows.length > MOST_READINGS) {
    throw new JiglineError("too_large", `The filters match more than ${formatCount(MOST_READINGS)} values.`, {
      suggestion: "Choose a shorter window.",
    });
  }
  const specs = new Map(definitions.map((definition) => [definition.id, definition]));
  return rows
    .map(([run_seq, position, at, kind, value, text, failed, definitionId]) => {
      const spec = specs.get(definitionId) as Definition;
      return { run_seq, position, at, kind, value: value ?? Number.NaN, text, failed, spec };
    })
    .sort((a, b) => a.at - b.at || a.run_seq - b.run_seq || a.position - b.position);
}

export interface RunName {
  run_id: string;
  serial_number: string;
}

/** By `seq`. A run that was deleted a moment ago is absent. */
export async function readRunNames(pool: Pool, runSeqs: number[]): Promise<Map<number, RunName>> {
  const rows = await select<RunName & { seq: number }>(
    pool,
    `SELECT seq, id AS run_id, (SELECT serial_number FROM units WHERE id = unit_id) AS serial_number
     FROM runs WHERE seq = ANY($1)`,
    [runSeqs],
  );
  return new Map(rows.map(({ seq, ...name }) => [seq, name]));
}
