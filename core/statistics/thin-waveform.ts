import { indexTrace, thin } from "../display/thinning.ts";
import type { Json } from "../format/json.ts";
import type { RecordAxis, RecordMeasurement } from "../run/record.ts";

/** The places of each stretch's extremes in any of the series, so that no spike is lost. */
function placesToKeep(series: Json[][], columns: number): number[] {
  const places = series.flatMap((points) => {
    const y = Float64Array.from(points, (point) => (point === null ? Number.NaN : Number(point)));
    const x = y.map((_, place) => place);
    return thin(indexTrace(x, y), { min: 0, max: y.length - 1 }, columns);
  });
  return [...new Set(places)].sort((a, b) => a - b);
}

/** A mask has a limit for each point, and loses the same ones. */
function thinAxis(axis: RecordAxis, places: number[]): RecordAxis {
  const pick = (list: Json[]) => places.map((place) => list[place] ?? null);
  const validators = axis.validators?.map((validator) => {
    const mask = validator.expected_value;
    return Array.isArray(mask) && mask.length === axis.data.length
      ? { ...validator, expected_value: pick(mask) }
      : validator;
  });
  return { ...axis, data: pick(axis.data), validators };
}

export function waveformLength({ y_axis, measured_value }: RecordMeasurement): number {
  return y_axis?.[0]?.data.length ?? (Array.isArray(measured_value) ? measured_value.length : 0);
}

/** A series in any of the record's three shapes, cut down to at most five points a column for each of its axes. */
export function thinWaveform(measurement: RecordMeasurement, columns: number): RecordMeasurement {
  if (waveformLength(measurement) <= 4 * columns) return measurement;
  const { raw_value: _raw, measured_value: value, ...rest } = measurement;
  const list = Array.isArray(value) && !rest.y_axis?.length ? value : [];
  if (Array.isArray(list[0])) {
    const readings = list.map((row) => (Array.isArray(row) ? (row.at(-1) ?? null) : null));
    return { ...rest, measured_value: placesToKeep([readings], columns).map((place) => list[place] ?? null) };
  }
  const units = typeof rest.units === "string" ? rest.units : null;
  const listAxis = { data: list, name: rest.label ?? rest.name, units, validators: rest.validators };
  const axes = rest.y_axis?.length ? rest.y_axis : [listAxis];
  const places = placesToKeep(
    axes.map(({ data }) => data),
    columns,
  );
  return {
    ...rest,
    x_axis: rest.x_axis ? thinAxis(rest.x_axis, places) : { name: "Point", data: places.map((place) => place + 1) },
    y_axis: axes.map((axis) => thinAxis(axis, places)),
  };
}
