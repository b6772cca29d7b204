import type { Pool, PoolClient } from "pg";
import type { Json } from "../../../core/format/json.ts";
import type { RecordMeasurement } from "../../../core/run/record.ts";
import { select } from "../../database/sql.ts";
import { unpackSeries } from "../packed-series.ts";
import { type ResultKey, resultId } from "../result-id.ts";
import { type Declared, joinMeasurement, type MeasurementRow } from "../stored-measurement.ts";

export interface StoredMeasurement extends ResultKey {
  phase_position: number;
  measurement: RecordMeasurement;
  /** The length of a series that `maxPoints` left out. */
  omittedPoints?: number;
}

export interface MeasurementScope {
  runSeqs: number[];
  phasePosition?: number;
  position?: number;
  maxPoints?: number;
}

type Row = MeasurementRow & ResultKey & { phase_position: number; definition_id: number };
type SeriesRow = ResultKey & { axis: number; points: number; data: Buffer | null };

const IN_SCOPE = `m.run_seq = ANY($1)
  AND ($2::int IS NULL OR m.phase_position = $2) AND ($3::int IS NULL OR m.position = $3)`;

const SERIES = `
  SELECT m.run_seq, m.position, s.axis, length(s.data) / 8 AS points,
    CASE WHEN $4::int IS NULL OR length(s.data) / 8 <= $4 THEN s.data END AS data
  FROM series s JOIN measurements m ON m.run_seq = s.run_seq AND m.position = s.measurement_position
  WHERE s.run_seq = ANY($1) AND ${IN_SCOPE}`;

async function readSeries(connection: Pool | PoolClient, values: unknown[]) {
  const byMeasurement = new Map<string, { axes: Json[][]; omittedPoints?: number }>();
  for (const row of await select<SeriesRow>(connection, SERIES, values)) {
    const id = resultId("measurement", row);
    const series = byMeasurement.get(id) ?? { axes: [] };
    byMeasurement.set(id, series);
    if (row.data) series.axes[row.axis] = unpackSeries(row.data);
    else series.omittedPoints = row.points;
  }
  return byMeasurement;
}

/** In the order of their runs' `seq`, then as sent. */
export async function readMeasurements(
  connection: Pool | PoolClient,
  scope: MeasurementScope,
): Promise<StoredMeasurement[]> {
  const values = [scope.runSeqs, scope.phasePosition, scope.position];
  const rows = await select<Row>(
    connection,
    `SELECT run_seq, position, phase_position, definition_id, outcome, marginal, kind, value, text, detail
     FROM measurements m WHERE ${IN_SCOPE} ORDER BY run_seq, position`,
    values,
  );
  const definitions = await select<{ id: number; declared: Declared }>(
    connection,
    "SELECT id, declared FROM measurement_definitions WHERE id = ANY($1)",
    [[...new Set(rows.map((row) => row.definition_id))]],
  );
  const declaredById = new Map(definitions.map(({ id, declared }) => [id, declared]));
  const allSeries = await readSeries(connection, [...values, scope.maxPoints]);
  return rows.map((row) => {
    const { run_seq, position, phase_position } = row;
    const series = row.detail ? allSeries.get(resultId("measurement", row)) : undefined;
    const measurement = joinMeasurement(declaredById.get(row.definition_id) as Declared, row, series?.axes);
    return { run_seq, position, phase_position, measurement, omittedPoints: series?.omittedPoints };
  });
}
