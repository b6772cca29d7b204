// From the record's shapes to the ones that TofuPilot's clients validate an answer against.
import type { z } from "zod";
import { isoDuration } from "../../../core/api/iso-duration.ts";
import type * as output from "../../../core/api/results.ts";
import type { RunValues } from "../../../core/api/run-values.ts";
import type { Json } from "../../../core/format/json.ts";
import type { RecordAggregation, RecordAxis, RecordMeasurement, RecordValidator } from "../../../core/run/record.ts";
import { derivedId } from "../../database/derived-id.ts";
import { asJsonNumber, isNumeric, type NonFinite } from "../packed-series.ts";
import { type ResultKey, resultId } from "../result-id.ts";
import type { ReadRun, StoredPhase } from "./records.ts";

type ValidatorOutput = z.output<typeof output.validatorOutput>;
type MeasurementOutput = z.output<typeof output.measurementOutput>;

function isScalar(value: unknown): value is string | number | boolean {
  return value !== undefined && typeof value !== "object";
}

/** A client refuses the whole answer over an object or a mixed list here. Such a value is in the expression. */
function expectedValueOf(value: Json | undefined): ValidatorOutput["expected_value"] {
  if (!Array.isArray(value)) return isScalar(value) ? value : null;
  if (value.every((item) => typeof item === "number")) return value;
  return value.every((item) => typeof item === "string") ? value : null;
}

function validatorOutput({
  outcome,
  operator,
  expected_value,
  expression,
  is_decisive,
}: RecordValidator): ValidatorOutput {
  const expected = isNumeric(expected_value) ? String(expected_value) : JSON.stringify(expected_value ?? null);
  const derived = operator ? `x ${operator} ${expected}` : null;
  const custom = Boolean(expression) && expression !== derived;
  return {
    outcome: outcome ?? "UNSET",
    operator: operator ?? null,
    expected_value: expectedValueOf(expected_value),
    expression: expression || (derived ?? ""),
    is_decisive: is_decisive ?? null,
    is_expression_only: !operator,
    analytics_expression: custom ? derived : null,
    has_custom_expression: custom,
  };
}

export function validatorsOutput(validators: RecordValidator[] | null | undefined): ValidatorOutput[] | null {
  return validators?.length ? validators.map(validatorOutput) : null;
}

function aggregationsOutput(
  owner: string,
  aggregations: RecordAggregation[] | null | undefined,
): MeasurementOutput["aggregations"] {
  if (!aggregations?.length) return null;
  return aggregations.map(({ type, outcome, value, unit, validators }, index) => ({
    id: derivedId(owner, String(index)),
    type,
    outcome: outcome ?? null,
    value: value == null || isScalar(value) ? (value ?? null) : JSON.stringify(value),
    unit: unit ?? null,
    validators: validatorsOutput(validators),
  }));
}

/** Points must be numbers. Gaps, booleans and 64-bit integers have a nearest one; an axis of other text is counted off. */
function standInsFor(data: Json[]): (number | NonFinite)[] {
  const isWord = (point: Json) => point !== null && !isNumeric(point) && !/^(-?\d+|true|false)$/.test(String(point));
  return data.some(isWord)
    ? data.map((_, index) => index)
    : data.map((point) => asJsonNumber(Number(point ?? Number.NaN)));
}

function seriesOutput(owner: string, { data, ...axis }: RecordAxis): z.output<typeof output.seriesOutput> {
  return {
    ...axis,
    ...(data.every(isNumeric) ? { data } : { data: standInsFor(data), labels: data }),
    units: axis.units ?? null,
    name: axis.name ?? null,
    description: axis.description ?? null,
    validators: validatorsOutput(axis.validators),
    aggregations: aggregationsOutput(owner, axis.aggregations),
  };
}

function axesOf({ x_axis, y_axis, measured_value: rows, units, dimensions }: RecordMeasurement): RecordAxis[] {
  if (x_axis || y_axis?.length) return [...(x_axis ? [x_axis] : []), ...(y_axis ?? [])];
  if (!Array.isArray(rows) || !rows.every((row): row is Json[] => Array.isArray(row))) return [];
  return (rows[0] ?? []).map((_, column) => ({
    data: rows.map((row) => row[column] ?? null),
    units: Array.isArray(units) ? units[column] : undefined,
    name: dimensions?.[column],
  }));
}

export function measurementOutput(key: ResultKey, measurement: RecordMeasurement): MeasurementOutput {
  const { x_axis: _x, y_axis: _y, measured_value, units, ...fields } = measurement;
  const id = resultId("measurement", key);
  const axes = axesOf(measurement);
  return {
    id,
    ...fields,
    ...(measured_value != null && { measured_value }),
    units: (Array.isArray(units) ? units.at(-1) : units) ?? null,
    docstring: measurement.docstring ?? null,
    validators: validatorsOutput(measurement.validators),
    aggregations: aggregationsOutput(id, measurement.aggregations),
    ...(axes.length > 0 && { data_series: axes.map((axis, index) => seriesOutput(`${id}/${index}`, axis)) }),
  };
}

export function phaseOutput(
  key: ResultKey,
  phase: StoredPhase,
  measurements: MeasurementOutput[],
): z.output<typeof output.phaseOutput> {
  const duration = isoDuration(Date.parse(phase.ended_at) - Date.parse(phase.started_at));
  return {
    id: resultId("phase", key),
    sequence_path: null,
    ...phase,
    duration,
    docstring: phase.docstring ?? null,
    measurements,
  };
}

export function resultsOutput({ seq: run_seq, record }: ReadRun) {
  let measured = 0;
  const phases: StoredPhase[] = record.phases;
  const { config = [], secrets = [] } = record as Partial<RunValues>;
  return {
    config,
    secrets,
    phases: phases.map((phase, position) => {
      const measurements = phase.measurements.map((each) => measurementOutput({ run_seq, position: measured++ }, each));
      return phaseOutput({ run_seq, position }, phase, measurements);
    }),
    logs: record.logs.map((log, position) => ({ id: resultId("log", { run_seq, position }), ...log })),
  };
}
