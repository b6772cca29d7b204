import type { Measurement } from "../format/measurement.ts";
import { roundHalfEven } from "./decimal.ts";
import { type CheckAnswer, Judging, type Subject } from "./judging.ts";
import type { Reading } from "./reading.ts";
import { asList, recordedList, recordedValue } from "./recorded-value.ts";
import type { AxisResult, MeasurementResult } from "./result.ts";
import {
  axesProblem,
  type FilledAxis,
  fillAxes,
  hasAxes,
  lengthProblem,
  rowsOf,
  rowsProblem,
  valuesOf,
  withValues,
} from "./series.ts";

export interface JudgeOptions {
  /** The attempt has not run to its end: what is missing is UNSET, and what has failed is FAIL. */
  cutShort?: boolean;
  /** The reading after `transform`. Without it, a measurement that has a transform cannot pass. */
  transformed?: Reading;
  /** Without it, a measurement that has a custom check cannot pass. */
  checks?: CheckAnswer;
}

export interface Judged {
  result: MeasurementResult;
  /** The phase used the measurement wrongly, as with axes of different lengths, and is ERROR. */
  error?: string;
}

type Findings = Partial<MeasurementResult> & Pick<MeasurementResult, "validators"> & { problem?: string };

/** For a key that was recorded and never declared: it is kept, UNSET. */
export function undeclaredMeasurement(key: string): Measurement {
  return { key, name: key, validators: [], aggregations: [] };
}

function rounded(reading: Reading, precision: number | undefined): Reading {
  if (precision === undefined) return reading;
  const round = (value: unknown): unknown =>
    typeof value === "number" ? roundHalfEven(value, precision) : (asList(value)?.map(round) ?? value);
  return withValues(reading, valuesOf(reading).map(round));
}

function judgeSubject(judging: Judging, spec: Measurement, reading: Reading, subject: Subject): Findings {
  const validators = judging.validators(spec.validators, subject);
  const aggregations = judging.aggregations(spec.aggregations, reading.aggregations, subject);
  return aggregations.length > 0 ? { validators, aggregations } : { validators };
}

function judgeValue(judging: Judging, spec: Measurement, reading: Reading): Findings {
  const { value } = reading;
  const findings = judgeSubject(judging, spec, reading, { value, unit: spec.unit });
  findings.measured_value = recordedValue(value);
  findings.problem = lengthProblem(asList(value));
  return findings;
}

function judgeRows(judging: Judging, spec: Measurement, reading: Reading, rows: unknown[][]): Findings {
  const points = rows.map((row) => row.at(-1));
  const coordinateUnits = spec.dimensions?.map((dimension) => dimension.unit ?? "") ?? rows[0]?.slice(1).fill("") ?? [];
  return {
    ...judgeSubject(judging, spec, reading, { value: rows, points, unit: spec.unit }),
    measured_value: recordedValue(rows),
    units: [...coordinateUnits.map(String), spec.unit ?? ""],
    dimensions: spec.dimensions?.map((dimension) => dimension.name),
    problem: rowsProblem(spec, rows),
  };
}

function judgeAxis(judging: Judging, { axis, points, aggregations }: FilledAxis): AxisResult {
  const subject = { name: axis.legend, unit: axis.unit, value: points, points };
  return {
    key: axis.key,
    name: axis.legend,
    units: axis.unit,
    description: axis.description,
    data: recordedList(points ?? []),
    validators: judging.validators(axis.validators, subject),
    aggregations: judging.aggregations(axis.aggregations, aggregations, subject),
  };
}

/** The measurement's own limits and aggregations apply to the points of all its y axes. */
function judgeAxes(judging: Judging, spec: Measurement, reading: Reading): Findings {
  const { x, y } = fillAxes(spec, reading);
  const complete = y.length > 0 && y.every((axis) => axis.points?.length);
  const points = complete ? y.map((axis) => axis.points ?? []).reduce((all, more) => all.concat(more)) : undefined;
  const own =
    reading.value === undefined
      ? judgeSubject(judging, spec, reading, { value: points, points, unit: spec.unit ?? y[0]?.axis.unit })
      : judgeValue(judging, spec, reading);
  const x_axis = judgeAxis(judging, x);
  const y_axis = y.map((axis) => judgeAxis(judging, axis));
  if (spec.x_axis && !x.points) judging.lacks(`the axis ${x.axis.legend} was not set`);
  // Charts need an x for each y.
  if (!x.points) x_axis.data = Array.from(y.find((axis) => axis.points)?.points ?? [], (_, index) => index);
  return { ...own, x_axis, y_axis, problem: axesProblem([x, ...y]) ?? own.problem };
}

function judgeByKind(judging: Judging, spec: Measurement, reading: Reading): Findings {
  const rows = rowsOf(spec, reading);
  if (rows) return judgeRows(judging, spec, reading, rows);
  return hasAxes(spec, reading) ? judgeAxes(judging, spec, reading) : judgeValue(judging, spec, reading);
}

function rawValue(spec: Measurement, reading: Reading): MeasurementResult["raw_value"] {
  const axes = Object.entries(reading.y_axis ?? {}).map(([key, axis]) => [key, axis.data]);
  const raw = rowsOf(spec, reading) ?? reading.value ?? (axes.length > 0 ? Object.fromEntries(axes) : undefined);
  return raw === undefined ? undefined : recordedValue(raw);
}

/** Holds a reading to its limits. It is PASS only if there are limits, and every one was checked and met. */
export function judgeMeasurement(spec: Measurement, reading: Reading = {}, options: JudgeOptions = {}): Judged {
  const { cutShort = false, checks = () => undefined } = options;
  const judging = new Judging(cutShort, checks);
  // A raw value is in other units than the limits, so until it is transformed there is no value to judge.
  const usable = spec.transform ? (options.transformed ?? {}) : reading;
  const { problem, ...findings } = judgeByKind(judging, spec, rounded(usable, spec.precision));
  const error = problem && !cutShort ? `The measurement ${spec.key} ${problem}.` : undefined;
  const outcome = problem && judging.outcome === "PASS" ? "UNSET" : judging.outcome;
  const reasons = outcome === "FAIL" ? judging.failures : judging.marginals;
  const result: MeasurementResult = {
    name: spec.key,
    label: spec.name,
    outcome,
    marginal: outcome === "PASS" && judging.marginals.size > 0,
    units: spec.unit,
    docstring: spec.description,
    title: spec.title,
    ...findings,
  };
  if (reasons.size > 0) result.reason = [...reasons].join("; ");
  if (spec.transform || spec.precision !== undefined) result.raw_value = rawValue(spec, reading);
  return error ? { result, error } : { result };
}
