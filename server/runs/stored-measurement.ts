// A measurement is stored as a definition, which many runs share, a narrow row, and its series.
// `splitMeasurement` and `joinMeasurement` are each other's inverse.
import type { MeasurementUpload } from "../../core/api/runs.ts";
import type { Json } from "../../core/format/json.ts";
import type { RecordAxis, RecordMeasurement, RecordValidator } from "../../core/run/record.ts";
import type { CheckOutcome, MeasurementKind } from "../database/generated/client.ts";
import { asJsonNumber, isNumeric, packSeries } from "./packed-series.ts";

/** A validator that was judged has the outcome PASS here, as a placeholder. */
export type Declared = Pick<
  RecordMeasurement,
  "name" | "label" | "title" | "units" | "docstring" | "dimensions" | "validators"
>;

type Detail = Pick<
  RecordMeasurement,
  "measured_value" | "raw_value" | "reason" | "aggregations" | "x_axis" | "y_axis"
> & {
  /** Only where some validator's differs from the measurement's. */
  validator_outcomes?: RecordValidator["outcome"][];
  /** The value was rows of numbers, and is stored as this many series. */
  columns?: number;
};

export interface MeasurementRow {
  outcome: CheckOutcome;
  marginal: boolean;
  kind: MeasurementKind;
  value: number | null;
  text: string | null;
  detail: Detail | null;
}

export interface SplitMeasurement extends MeasurementRow {
  declared: Declared;
  series: { axis: number; data: Buffer }[];
}

/** The old limit fields, as validators. Of a failed measurement, only the limit that the value is beyond failed. */
function withOldLimits({ validators, lower_limit, upper_limit, outcome, measured_value }: MeasurementUpload) {
  if (lower_limit == null && upper_limit == null) return validators;
  const value = isNumeric(measured_value) ? Number(measured_value) : Number.NaN;
  const limits = [
    { operator: ">=", expected_value: lower_limit, holds: value >= Number(lower_limit) },
    { operator: "<=", expected_value: upper_limit, holds: value <= Number(upper_limit) },
  ];
  const added = limits
    .filter(({ operator, expected_value }) => {
      const repeats = validators?.some(
        (other) => other.operator === operator && other.expected_value === expected_value,
      );
      return expected_value != null && !repeats;
    })
    .map(
      ({ holds, ...limit }): RecordValidator => ({ ...limit, outcome: outcome === "FAIL" && holds ? "PASS" : outcome }),
    );
  return [...(validators ?? []), ...added];
}

function isTable(value: unknown): value is unknown[][] {
  const width = Array.isArray(value) && Array.isArray(value[0]) ? value[0].length : 0;
  return width > 0 && (value as unknown[]).every((row) => Array.isArray(row) && row.length === width);
}

function addDetail(split: SplitMeasurement, detail: Detail): void {
  split.detail = { ...split.detail, ...detail };
}

function placeValue(split: SplitMeasurement, value: Json | undefined): void {
  if (isNumeric(value) || typeof value === "boolean") {
    split.kind = typeof value === "boolean" ? "boolean" : "numeric";
    split.value = Number(value);
  } else if (typeof value === "string") {
    split.kind = "string";
    split.text = value;
  } else if (isTable(value) && value.every((row) => row.every(isNumeric))) {
    split.kind = "multidimensional";
    split.series = (value[0] as unknown[]).map((_, axis) => ({
      axis,
      data: packSeries(value.map((row) => (row as Json[])[axis])),
    }));
    addDetail(split, { columns: split.series.length });
  } else if (value !== undefined) {
    if (value !== null) split.kind = isTable(value) ? "multidimensional" : "json";
    addDetail(split, { measured_value: value });
  }
}

function placeAxes(split: SplitMeasurement, { x_axis, y_axis, measured_value }: MeasurementUpload): void {
  // An axis with text in it stays as JSON.
  function pack(source: RecordAxis, axis: number): RecordAxis {
    if (!source.data.every(isNumeric)) return source;
    split.series.push({ axis, data: packSeries(source.data) });
    return { ...source, data: [] };
  }
  if (isTable(measured_value)) addDetail(split, { measured_value });
  else placeValue(split, measured_value);
  addDetail(split, {
    x_axis: x_axis && pack(x_axis, 0),
    y_axis: y_axis?.map((source, index) => pack(source, index + 1)),
  });
  if (split.value === null && split.text === null) split.kind = "multidimensional";
}

export function splitMeasurement(measurement: MeasurementUpload): SplitMeasurement {
  const { name, label, title, units, docstring, dimensions, outcome, raw_value, reason, aggregations } = measurement;
  const validators = withOldLimits(measurement);
  const allPass = validators?.every((validator) => !validator.outcome || validator.outcome === "PASS");
  const unjudged = allPass
    ? validators
    : validators?.map((each) => (each.outcome ? { ...each, outcome: "PASS" as const } : each));
  const split: SplitMeasurement = {
    declared: { name, label, title, units, docstring, dimensions, validators: unjudged },
    outcome,
    marginal: measurement.marginal ?? false,
    kind: "empty",
    value: null,
    text: null,
    detail: null,
    series: [],
  };
  if (measurement.x_axis || measurement.y_axis?.length) placeAxes(split, measurement);
  else placeValue(split, measurement.measured_value);
  if (validators?.some((validator) => validator.outcome && validator.outcome !== outcome)) {
    addDetail(split, { validator_outcomes: validators.map((validator) => validator.outcome) });
  }
  if (raw_value !== undefined || reason !== undefined || aggregations)
    addDetail(split, { raw_value, reason, aggregations });
  return split;
}

function plainValueOf({ kind, value, text }: MeasurementRow): Json | undefined {
  if (value === null) return text ?? undefined;
  return kind === "boolean" ? value !== 0 : asJsonNumber(value);
}

/** `series` has each axis's points at its number. */
export function joinMeasurement(declared: Declared, row: MeasurementRow, series: Json[][] = []): RecordMeasurement {
  const { validator_outcomes, columns, ...detail } = row.detail ?? {};
  const measurement: RecordMeasurement = { ...declared, outcome: row.outcome, marginal: row.marginal, ...detail };
  const rows = columns ? (series[0] ?? []).map((_, point) => series.map((column) => column[point] as Json)) : undefined;
  const value = rows ?? plainValueOf(row);
  if (value !== undefined) measurement.measured_value = value;
  if (declared.validators) {
    measurement.validators = declared.validators.map((validator, index) =>
      validator.outcome ? { ...validator, outcome: validator_outcomes?.[index] ?? row.outcome } : validator,
    );
  }
  const filled = (source: RecordAxis, axis: number) => ({ ...source, data: series[axis] ?? source.data });
  if (detail.x_axis) measurement.x_axis = filled(detail.x_axis, 0);
  if (detail.y_axis) measurement.y_axis = detail.y_axis.map((source, index) => filled(source, index + 1));
  return measurement;
}
