import type { RecordMeasurement, RecordValidator } from "../../core/run/record.ts";
import type { WaveformLimit, WaveformSeries } from "../charts/waveform-traces.ts";
import { isMarginal, validatorsOf } from "./limits.ts";
import { numberOf } from "./readings.ts";

/** What one chart draws: the series of a measurement that share a unit. */
export interface Waveform {
  xLabel: string;
  yLabel: string;
  unit: string;
  series: WaveformSeries[];
  limits: WaveformLimit[];
}

const isNumeric = (values: unknown[]) => values.every((value) => value === null || numberOf(value) !== undefined);
const numbersOf = (values: unknown[]) => Float64Array.from(values, (value) => numberOf(value) ?? Number.NaN);
const positions = (length: number) => Float64Array.from({ length }, (_, index) => index + 1);

function titled(name: string | null | undefined, unit: string | null | undefined): string {
  return name && unit ? `${name} (${unit})` : name || unit || "";
}

/** The charts for a measurement, in any of the record's three shapes: axes, rows of coordinates, or a list of numbers. */
export function waveformsOf(measurement: RecordMeasurement): Waveform[] {
  const { y_axis, measured_value: value, units, label, name } = measurement;
  if (y_axis?.length) return fromAxes(measurement);
  if (!Array.isArray(value) || value.length < 2) return [];
  if (value.every((row) => Array.isArray(row))) return fromRows(measurement, value);
  if (!isNumeric(value)) return [];
  const [x, unit] = [positions(value.length), typeof units === "string" ? units : ""];
  const series = [{ label: label ?? name, x, y: numbersOf(value) }];
  return [{ xLabel: "Point", yLabel: unit, unit, series, limits: limitsOf(validatorsOf(measurement), x) }];
}

function fromAxes({ x_axis, y_axis }: RecordMeasurement): Waveform[] {
  const sharedX = x_axis && isNumeric(x_axis.data) ? numbersOf(x_axis.data) : undefined;
  const xLabel = sharedX ? titled(x_axis?.name, x_axis?.units) : "Point";
  const byUnit = new Map<string, Waveform>();
  for (const [index, axis] of (y_axis ?? []).entries()) {
    if (!isNumeric(axis.data)) continue;
    const [x, unit] = [sharedX ?? positions(axis.data.length), axis.units ?? ""];
    const chart = byUnit.get(unit) ?? { xLabel, yLabel: "", unit, series: [], limits: [] };
    chart.yLabel = chart.series.length === 0 ? titled(axis.name, unit) : unit;
    chart.series.push({ label: axis.name ?? axis.key ?? `Series ${index + 1}`, x, y: numbersOf(axis.data) });
    chart.limits.push(...limitsOf(axis.validators ?? [], x));
    byUnit.set(unit, chart);
  }
  return [...byUnit.values()];
}

/** The first coordinate is x. Each combination of the others is a series. */
function fromRows(measurement: RecordMeasurement, rows: unknown[][]): Waveform[] {
  const { dimensions = [], units, label, name } = measurement;
  if (!rows.every((row) => row.length >= 2 && isNumeric([row[0], row.at(-1)]))) return [];
  const lines = new Map<string, { x: number[]; y: number[] }>();
  for (const row of rows) {
    const coordinates = row.slice(1, -1).map((value, index) => `${dimensions[index + 1] ?? ""} ${value}`.trim());
    const key = coordinates.join(", ") || (label ?? name);
    const line = lines.get(key) ?? { x: [], y: [] };
    line.x.push(numberOf(row[0]) ?? Number.NaN);
    line.y.push(numberOf(row.at(-1)) ?? Number.NaN);
    lines.set(key, line);
  }
  const unit = (Array.isArray(units) ? units.at(-1) : units) ?? "";
  const xLabel = titled(dimensions[0], Array.isArray(units) ? units[0] : undefined);
  const series = [...lines].map(([key, line]) => ({ label: key, ...line }));
  return [{ xLabel, yLabel: unit, unit, series, limits: limitsOf(validatorsOf(measurement), []) }];
}

function limitsOf(validators: RecordValidator[], x: ArrayLike<number>): WaveformLimit[] {
  return validators.flatMap((validator): WaveformLimit[] => {
    const { operator, expected_value: expected } = validator;
    const marginal = isMarginal(validator);
    if (!operator || !/^[<>]=?$/.test(operator)) return [];
    if (typeof expected === "number") return [{ value: expected, marginal }];
    return Array.isArray(expected) && expected.length === x.length ? [{ x, y: numbersOf(expected), marginal }] : [];
  });
}
