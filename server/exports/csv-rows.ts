import type { Json } from "../../core/format/json.ts";
import { describeLimits } from "../../core/limits/wording.ts";
import type { RecordMeasurement } from "../../core/run/record.ts";
import { countingPhases } from "../../core/run/yield-role.ts";
import { BYTE_ORDER_MARK, type Cell, csvLine } from "../api/csv.ts";
import { tightestLimits } from "../runs/ingest/definitions.ts";
import type { ExportedRun } from "./matching-runs.ts";

const RUN_COLUMNS: Record<string, (run: ExportedRun["summary"]) => Cell> = {
  run_id: (run) => run.id,
  serial_number: (run) => run.unit.serial_number,
  part_number: (run) => run.unit.part.number,
  revision_number: (run) => run.unit.part.revision.number,
  batch_number: (run) => run.unit.batch?.number,
  procedure_name: (run) => run.procedure.name,
  procedure_version: (run) => run.procedure.version?.tag,
  station_name: (run) => run.created_by_station?.name,
  slot_key: (run) => run.slot_key,
  operated_by: (run) => run.operator,
  started_at: (run) => run.started_at,
  ended_at: (run) => run.ended_at,
  run_outcome: (run) => run.outcome,
  partial: (run) => run.partial,
  simulated: (run) => run.simulated,
};
const PHASE_COLUMNS = ["phase_name", "phase_outcome", "retry_count", "is_final_attempt"];
const MEASUREMENT_COLUMNS = [
  ...["measurement_name", "measurement_outcome", "marginal", "value", "units"],
  ...["lower_limit", "upper_limit", "limits", "points"],
];

export const CSV_HEADING =
  BYTE_ORDER_MARK + csvLine([...Object.keys(RUN_COLUMNS), ...PHASE_COLUMNS, ...MEASUREMENT_COLUMNS]);

/** A record holds these as text, since a double would round them. */
const LONG_INTEGER = /^-?[1-9]\d{15,}$/;

function valueCell(value: Json | undefined): Cell {
  if (typeof value === "string" && LONG_INTEGER.test(value)) return BigInt(value);
  return typeof value === "object" && value !== null ? JSON.stringify(value) : value;
}

function measurementCells(measurement: RecordMeasurement, omittedPoints: number | undefined): Cell[] {
  const { name, outcome, marginal, measured_value, units, validators, y_axis } = measurement;
  const { lower_limit, upper_limit } = tightestLimits(validators ?? []);
  const points = omittedPoints ?? y_axis?.[0]?.data.length;
  const value = omittedPoints && Array.isArray(measured_value) ? undefined : valueCell(measured_value);
  const unit = (Array.isArray(units) ? units.at(-1) : units) ?? y_axis?.[0]?.units;
  return [name, outcome, marginal, value, unit, lower_limit, upper_limit, describeLimits(validators), points];
}

/** Of a run that was read without its series. One that measured nothing still gets a row, so that it is not missed. */
export function csvRowsOf({ summary, record, omittedSeries }: ExportedRun): string {
  const ofRun = Object.values(RUN_COLUMNS).map((cell) => cell(summary));
  const counting = new Set(countingPhases(record));
  const points = new Map(omittedSeries.map((series) => [`${series.phase}/${series.measurement}`, series.points]));
  const rows = record.phases.flatMap((phase, position) => {
    const ofPhase = [phase.name, phase.outcome, phase.retry_count, counting.has(phase)];
    return (phase.measurements ?? []).map((measurement, index) =>
      csvLine([...ofRun, ...ofPhase, ...measurementCells(measurement, points.get(`${position}/${index}`))]),
    );
  });
  return rows.join("") || csvLine([...ofRun, ...[...PHASE_COLUMNS, ...MEASUREMENT_COLUMNS].map(() => null)]);
}
