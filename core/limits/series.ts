/** Lines up what a phase set with the axes or dimensions that were declared. */
import { own } from "../format/json.ts";
import type { Axis, Measurement } from "../format/measurement.ts";
import { SIZE_LIMITS } from "../format/size-limits.ts";
import type { AxisReading, Reading } from "./reading.ts";
import { asList } from "./recorded-value.ts";

export interface FilledAxis {
  axis: Axis;
  /** Undefined if it was never set. */
  points: unknown[] | undefined;
  aggregations: AxisReading["aggregations"];
  /** It was set to something that is no list. */
  malformed: boolean;
}

const undeclaredAxis = (key: string): Axis => ({ key, legend: key, validators: [], aggregations: [] });

function fill(axis: Axis, reading: AxisReading | undefined): FilledAxis {
  const data = reading?.data ?? axis.data;
  const points = asList(data);
  return { axis, points, aggregations: reading?.aggregations, malformed: data !== undefined && !points };
}

export function hasAxes(spec: Measurement, reading: Reading): boolean {
  return Boolean(spec.x_axis ?? spec.y_axis ?? reading.x_axis ?? reading.y_axis);
}

/** Y axes pair with their declarations by key, and the leftovers by position. */
export function fillAxes(spec: Measurement, reading: Reading): { x: FilledAxis; y: FilledAxis[] } {
  const declared = spec.y_axis ?? [];
  const leftovers = Object.entries(reading.y_axis ?? {}).filter(([key]) => !declared.some((axis) => axis.key === key));
  const y = declared.map((axis) => fill(axis, own(reading.y_axis, axis.key) ?? leftovers.shift()?.[1]));
  return {
    x: fill(spec.x_axis ?? undeclaredAxis("x"), reading.x_axis),
    y: [...y, ...leftovers.map(([key, axisReading]) => fill(undeclaredAxis(key), axisReading))],
  };
}

export function lengthProblem(points: unknown[] | undefined): string | undefined {
  if (!points || points.length <= SIZE_LIMITS.seriesPoints) return undefined;
  return `has ${points.length} points; a series may have at most ${SIZE_LIMITS.seriesPoints}`;
}

export function axesProblem(axes: FilledAxis[]): string | undefined {
  const malformed = axes.find((filled) => filled.malformed);
  if (malformed) return `needs a list for its axis ${malformed.axis.key}`;
  const set = axes.filter((filled) => filled.points);
  if (new Set(set.map((filled) => filled.points?.length)).size <= 1) return lengthProblem(set[0]?.points);
  return `has axes of different lengths: ${set.map(({ axis, points }) => `${axis.key} has ${points?.length}`).join(", ")}`;
}

/** Rows of coordinates and a value, one for each set of coordinates. Undefined if the reading is no such series. */
export function rowsOf(spec: Measurement, reading: Reading): unknown[][] | undefined {
  const assigned = spec.dimensions && asList(reading.value);
  const rows = reading.points ?? (assigned?.every(Array.isArray) ? (assigned as unknown[][]) : undefined);
  if (!rows) return undefined;
  const latest = new Map<unknown, unknown[]>();
  for (const row of rows) {
    const [first] = row;
    const isOneNumber = row.length === 2 && typeof first === "number";
    const coordinates = isOneNumber
      ? first
      : row
          .slice(0, -1)
          .map((part) => `${typeof part} ${part}`)
          .join("\0");
    latest.set(coordinates, row);
  }
  return [...latest.values()];
}

export function rowsProblem({ dimensions }: Measurement, rows: unknown[][]): string | undefined {
  const misfit = dimensions && rows.find((row) => row.length !== dimensions.length + 1);
  if (!misfit) return lengthProblem(rows);
  return `has ${dimensions.length} dimension(s), but a point was set with ${misfit.length - 1} coordinate(s)`;
}

/** The values that `transform` and `precision` act on, in the order that `withValues` puts them back. */
export function valuesOf(reading: Reading): unknown[] {
  const axes = Object.values(reading.y_axis ?? {}).flatMap((axis) => asList(axis.data) ?? []);
  const points = reading.points?.map((row) => row.at(-1)) ?? [];
  return [...(reading.value == null ? [] : [reading.value]), ...points, ...axes];
}

export function withValues(reading: Reading, values: unknown[]): Reading {
  let next = 0;
  const take = () => values[next++] ?? null;
  const value = reading.value == null ? reading.value : take();
  const points = reading.points?.map((row) => [...row.slice(0, -1), take()]);
  const axes = Object.entries(reading.y_axis ?? {}).map(([key, axis]) => [
    key,
    { ...axis, data: asList(axis.data)?.map(take) ?? axis.data },
  ]);
  return { ...reading, value, points, y_axis: reading.y_axis && Object.fromEntries(axes) };
}
