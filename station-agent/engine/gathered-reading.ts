import { JiglineError } from "../../core/errors/error.ts";
import { mapValues, own } from "../../core/format/json.ts";
import type { Measurement } from "../../core/format/measurement.ts";
import { SIZE_LIMITS } from "../../core/format/size-limits.ts";
import type { AxisReading, Reading } from "../../core/limits/reading.ts";
import type { AggregationResult, AxisResult, MeasurementResult } from "../../core/limits/result.ts";
import { withLimits } from "../../core/limits/run-time-limits.ts";
import type { AxisName, FinishedPhase, PhaseReport } from "../workers/protocol.ts";

export type MeasurementReport = Extract<PhaseReport, { type: "value" | "axis" | "point" | "aggregation" | "limits" }>;

/** One measurement of a running attempt. */
export interface Gathered {
  spec: Measurement;
  reading?: Reading;
  /** As it was last judged. */
  result?: MeasurementResult;
  /** The reading or the limits have changed since. */
  stale: boolean;
  /** How many values the events about it have carried so far. */
  announced: number;
}

function changeAxis(reading: Reading, axis: AxisName, change: (old: AxisReading | undefined) => AxisReading): void {
  if (axis === "x") reading.x_axis = change(reading.x_axis);
  else reading.y_axis = { ...reading.y_axis, [axis.y]: change(own(reading.y_axis, axis.y)) };
}

export function gather(gathered: Gathered, report: MeasurementReport): void {
  gathered.stale = true;
  if (report.type === "limits") {
    gathered.spec = withLimits(gathered.spec, report.limits);
    return;
  }
  gathered.reading ??= {};
  const { reading } = gathered;
  if (report.type === "value") {
    // The last value counts, so what was said of an earlier one goes with it.
    if (reading.value !== undefined) reading.aggregations = undefined;
    reading.value = report.value ?? null;
    reading.points = undefined;
  } else if (report.type === "axis") {
    changeAxis(reading, report.axis, (old) =>
      old?.data === undefined ? { ...old, data: report.data } : { data: report.data },
    );
  } else if (report.type === "point") {
    reading.points ??= [];
    if (reading.points.push([...report.coordinates, report.value]) > SIZE_LIMITS.seriesPoints) {
      throw new JiglineError(
        "too_large",
        `The series ${report.key} may have at most ${SIZE_LIMITS.seriesPoints} points.`,
      );
    }
  } else {
    const add = (old: AxisReading | undefined) => ({ ...old?.aggregations, [report.name]: report.value });
    if (report.axis) changeAxis(reading, report.axis, (old) => ({ ...old, aggregations: add(old) }));
    else reading.aggregations = add(reading);
  }
}

/** Roughly how many values an event about it carries. */
export function sizeOf({ value, points, x_axis, y_axis }: Reading): number {
  const lengthOf = (data: unknown) => (Array.isArray(data) ? data.length : 0);
  const onAxes = y_axis ? Object.values(y_axis).reduce((sum, axis) => sum + lengthOf(axis.data), 0) : 0;
  return 1 + lengthOf(value) + lengthOf(points) + lengthOf(x_axis?.data) + onAxes;
}

function byType(aggregations: readonly AggregationResult[] | undefined) {
  return aggregations?.length ? Object.fromEntries(aggregations.map(({ type, value }) => [type, value])) : undefined;
}

function axisFor({ data, aggregations }: AxisResult) {
  return { data, aggregations: byType(aggregations) };
}

/** What a later phase reads: the value that was judged, with its computed aggregations. */
export function asLaterPhasesSee({ spec, reading, result }: Gathered): FinishedPhase["measurements"][string] {
  const isAsSet = reading?.value !== undefined && !spec.transform && spec.precision === undefined;
  const axes = result?.y_axis && Object.fromEntries(result.y_axis.map((axis) => [axis.key, axis]));
  return {
    // The record's form has NaN as text.
    value: isAsSet ? reading.value : result?.measured_value,
    aggregations: byType(result?.aggregations),
    x_axis: result?.x_axis && axisFor(result.x_axis),
    y_axis: axes && mapValues(axes, axisFor),
  };
}
