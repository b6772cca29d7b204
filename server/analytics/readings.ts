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

/** Place for place. JSON writes NaN and the infinities as text. */
interface Columns {
  run_seqs: number[] | null;
  positions: number[];
  times: number[];
  values: (number | string | null)[];
  failed: boolean[];
  definition_ids: number[];
  /** Null, like `texts`, where all are numeric. */
  kinds: ValueKind[] | null;
  texts: (string | null)[] | null;
}

// Columns, since a row for each value would cost the driver more than all the statistics.
const COLUMNS = `
  to_json(array_agg(run_seq)) AS run_seqs, to_json(array_agg(position)) AS positions,
  to_json(array_agg((date_part('epoch', started_at) * 1000)::bigint)) AS times, to_json(array_agg(value)) AS values,
  to_json(array_agg(outcome = 'FAIL')) AS failed, to_json(array_agg(definition_id)) AS definition_ids,
  CASE WHEN bool_or(kind <> 'numeric') THEN to_json(array_agg(kind)) END AS kinds,
  CASE WHEN bool_or(kind <> 'numeric') THEN to_json(array_agg(text)) END AS texts`;

export async function readReadings(scope: ProcedureScope, definitions: Definition[]): Promise<Reading[]> {
  if (definitions.length === 0) return [];
  const { from, where } = resultsOf(scope, definitions);
  const query = `SELECT ${COLUMNS} FROM (SELECT m.* FROM ${from} WHERE ${where} LIMIT ${MOST_READINGS + 1}) m`;
  const [columns] = await select<Columns>(scope.pool, query, where.values);
  if (!columns?.run_seqs) return [];
  if (columns.run_seqs.length > MOST_READINGS) {
    throw new JiglineError("too_large", `The filters match more than ${formatCount(MOST_READINGS)} values.`, {
      suggestion: "Choose a shorter window.",
    });
  }
  const specs = new Map(definitions.map((definition) => [definition.id, definition]));
  const readings = columns.run_seqs.map(
    (run_seq, place): Reading => ({
      run_seq,
      position: columns.positions[place] as number,
      at: columns.times[place] as number,
      kind: columns.kinds?.[place] ?? "numeric",
      value: Number(columns.values[place] ?? Number.NaN),
      text: columns.texts?.[place] ?? null,
      failed: columns.failed[place] === true,
      spec: specs.get(columns.definition_ids[place] as number) as Definition,
    }),
  );
  return readings.sort((a, b) => a.at - b.at || a.run_seq - b.run_seq || a.position - b.position);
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
