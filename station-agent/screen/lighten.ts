/** A screen is spared what it would never show. The journal and the record keep everything. */
import type { Json } from "../../core/format/json.ts";
import type { AxisResult, MeasurementResult } from "../../core/limits/result.ts";
import type { RunEvent } from "../../core/run/events.ts";
import type { AttemptState, RunState, SlotState } from "../../core/run/state.ts";

const MOST_POINTS = 6000;
const MOST_LOG_LINES = 1000;

/** Of each stretch of a series, its lowest and highest point and one that is no number: so its span stays true. */
function tellingIndices(points: readonly (Json | undefined)[]): number[] {
  const stretch = Math.ceil((3 * points.length) / MOST_POINTS);
  const indices: number[] = [];
  for (let start = 0; start < points.length; start += stretch) {
    let [low, high, odd] = [start, start, start];
    let [lowest, highest] = [Infinity, -Infinity];
    for (let index = start; index < Math.min(points.length, start + stretch); index++) {
      const point = points[index];
      if (typeof point !== "number") odd = index;
      else if (point < lowest) [low, lowest] = [index, point];
      if (typeof point === "number" && point > highest) [high, highest] = [index, point];
    }
    indices.push(low, high, odd);
  }
  return indices;
}

function pick(points: readonly Json[], indices: readonly number[]): Json[] {
  return [...new Set(indices)].sort((a, b) => a - b).map((index) => points[index] ?? null);
}

/** A row of a series with dimensions ends in its value. */
function lightValue<Value extends Json | undefined>(value: Value): Value | Json[] {
  if (!Array.isArray(value) || value.length <= MOST_POINTS) return value;
  return pick(value, tellingIndices(value.map((row: Json) => (Array.isArray(row) ? row.at(-1) : row))));
}

function lightMeasurement(measurement: MeasurementResult): MeasurementResult {
  const { x_axis, y_axis = [], measured_value, raw_value } = measurement;
  const light = { ...measurement, measured_value: lightValue(measured_value), raw_value: lightValue(raw_value) };
  if (!y_axis.some((axis) => axis.data.length > MOST_POINTS)) return light;
  const indices = y_axis.flatMap((axis) => tellingIndices(axis.data));
  const thinned = (axis: AxisResult): AxisResult => ({ ...axis, data: pick(axis.data, indices) });
  return { ...light, x_axis: x_axis && thinned(x_axis), y_axis: y_axis.map(thinned) };
}

export function lightEvent(event: RunEvent): RunEvent {
  if (event.type === "measurement_recorded") {
    return { ...event, value: lightValue(event.value), measurement: lightMeasurement(event.measurement) };
  }
  if (event.type === "measurement_taken") return { ...event, measurement: lightMeasurement(event.measurement) };
  if (event.type !== "phase_finished") return event;
  return { ...event, plug_calls: undefined, measurements: event.measurements?.map(lightMeasurement) };
}

function lightAttempt({ plug_calls: _, ...attempt }: AttemptState): AttemptState {
  return { ...attempt, measurements: attempt.measurements.map(lightMeasurement) };
}

function lightSlot(slot: SlotState): SlotState {
  const phases = slot.phases.map((phase) => ({ ...phase, attempts: phase.attempts.map(lightAttempt) }));
  return { ...slot, phases, logs: slot.logs.slice(-MOST_LOG_LINES) };
}

export function lightState(state: RunState): RunState {
  return { ...state, slots: state.slots.map(lightSlot) };
}
