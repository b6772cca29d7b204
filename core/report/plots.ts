/** From a measurement to the plots that show it. */
import type { RecordAxis, RecordMeasurement } from "../run/record.ts";
import { limitsOf } from "./facts.ts";

const MOST_CURVES = 12;

export interface Curve {
  label: string;
  x: number[];
  /** NaN where a point is missing or is no number. */
  y: number[];
}

export interface Plot {
  title: string;
  xLabel: string;
  yLabel: string;
  curves: Curve[];
  /** A level is a curve of two points. */
  limits: (Curve & { marginal: boolean })[];
  /** Where x is text, x counts from 0 through these. */
  categories?: string[];
}

/** Axes with the same unit share a plot. A single value has none. */
export function plotsOf(measurement: RecordMeasurement): Plot[] {
  const title = measurement.title ?? measurement.label ?? measurement.name;
  const { x_axis, y_axis, measured_value: value } = measurement;
  if (y_axis?.length) {
    const units = [...new Set(y_axis.map((axis) => axis.units))];
    return units.map((unit) =>
      axesPlot(
        title,
        x_axis,
        y_axis.filter((axis) => axis.units === unit),
      ),
    );
  }
  if (!Array.isArray(value) || value.length < 2) return [];
  if (value.every((row) => Array.isArray(row) && row.length >= 2))
    return [rowsPlot(title, measurement, value as unknown[][])];
  const units = typeof measurement.units === "string" ? measurement.units : undefined;
  const axis = {
    data: value,
    name: title,
    units,
    validators: limitsOf(measurement),
    aggregations: measurement.aggregations,
  };
  return value.some((item) => typeof item === "number") ? [axesPlot(title, undefined, [axis])] : [];
}

function axesPlot(title: string, xAxis: RecordAxis | null | undefined, yAxes: RecordAxis[]): Plot {
  const { x, categories } = positions(xAxis?.data ?? [...(yAxes[0]?.data.keys() ?? [])]);
  const curves = yAxes.map((axis) => ({ label: axis.name ?? axis.key ?? title, x, y: axis.data.map(numberOf) }));
  return {
    title,
    xLabel: withUnit(xAxis ? (xAxis.name ?? "") : "Point", xAxis?.units),
    yLabel: withUnit(curves.length === 1 ? (curves[0]?.label ?? "") : "", yAxes[0]?.units),
    curves,
    limits: yAxes.flatMap((axis) => limitCurves(axis, x)),
    categories,
  };
}

/** The first coordinate is x, and each combination of the others is a curve. */
function rowsPlot(title: string, measurement: RecordMeasurement, rows: unknown[][]): Plot {
  const { units, dimensions, aggregations } = measurement;
  const { x, categories } = positions(rows.map((row) => row[0]));
  const curves = new Map<string, Curve>();
  rows.forEach((row, index) => {
    const label =
      row
        .slice(1, -1)
        .map((part, at) => `${dimensions?.[at + 1] ?? ""} ${part}`.trim())
        .join(", ") || title;
    const curve = curves.get(label) ?? { label, x: [], y: [] };
    curve.x.push(x[index] ?? Number.NaN);
    curve.y.push(numberOf(row.at(-1)));
    curves.set(label, curve);
  });
  const columnUnits = Array.isArray(units) ? units : [undefined, units];
  return {
    title: curves.size > MOST_CURVES ? `${title} (the first ${MOST_CURVES} of ${curves.size} curves)` : title,
    xLabel: withUnit(dimensions?.[0] ?? "", columnUnits[0]),
    yLabel: withUnit("", columnUnits.at(-1)),
    curves: [...curves.values()].slice(0, MOST_CURVES),
    limits: limitCurves({ data: [], validators: limitsOf(measurement), aggregations }, x),
    categories,
  };
}

/** The limits that every point must keep: the axis's own, a floor on its minimum and a ceiling on its maximum. */
function limitCurves({ validators, aggregations }: RecordAxis, x: number[]): Plot["limits"] {
  const onExtreme = (type: string, sign: string) =>
    aggregations?.find((one) => one.type === type)?.validators?.filter((limit) => limit.operator?.startsWith(sign)) ??
    [];
  const bounds = [
    ...(validators?.filter((limit) => /^[<>]/.test(limit.operator ?? "")) ?? []),
    ...onExtreme("min", ">"),
    ...onExtreme("max", "<"),
  ];
  const finite = x.filter(Number.isFinite);
  const ends = [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
  return bounds.map(({ expected_value: bound, is_decisive }) => ({
    label: "Limit",
    marginal: is_decisive === false,
    ...(Array.isArray(bound) ? { x, y: bound.map(numberOf) } : { x: ends, y: [numberOf(bound), numberOf(bound)] }),
  }));
}

function positions(data: readonly unknown[]): Pick<Plot, "categories"> & { x: number[] } {
  if (data.some((item) => typeof item === "number")) return { x: data.map(numberOf) };
  const places = new Map([...new Set(data.map(String))].map((category, index) => [category, index]));
  return { x: data.map((item) => places.get(String(item)) ?? Number.NaN), categories: [...places.keys()] };
}

function numberOf(value: unknown): number {
  return typeof value === "number" ? value : Number.NaN;
}

function withUnit(name: string, unit: string | null | undefined): string {
  return name && unit ? `${name} (${unit})` : name || (unit ?? "");
}
