import { mapValues } from "../../core/format/json.ts";
import type { AxisResult, FinishedPhase, MeasurementResult } from "../workers/protocol.ts";
import { withAggregations } from "./measurements.ts";

/** A finished phase as a later one reads it: its measurements by key, beside `outcome`, `result` and the rest. */
export function viewFinished({ outcome, duration_ms, measurements, result }: FinishedPhase): Record<string, unknown> {
  const values = mapValues(measurements, viewMeasurement);
  const aggregations = mapValues(measurements, (measurement) => measurement.aggregations ?? {});
  return { aggregations, ...values, outcome, duration_ms, measurements: values, result: result ?? values.result };
}

function viewMeasurement({ value, aggregations = {}, x_axis, y_axis = {} }: MeasurementResult): unknown {
  if (x_axis) return { x_axis: viewAxis(x_axis), y_axis: mapValues(y_axis, viewAxis), aggregations };
  return Array.isArray(value) ? withAggregations(value, aggregations) : value;
}

function viewAxis({ data, aggregations = {} }: AxisResult): unknown[] {
  return withAggregations(data, aggregations);
}
