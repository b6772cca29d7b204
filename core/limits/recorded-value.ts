import { isMap, type Json, mapValues } from "../format/json.ts";

/** The items of a list or a typed array. */
export function asList(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value;
  const isTypedArray = ArrayBuffer.isView(value) && !(value instanceof DataView);
  return isTypedArray ? Array.from(value as Float64Array) : undefined;
}

/** Unlike `every`, it does not pass over the holes of a sparse list. */
export function areFinite(points: unknown[]): points is number[] {
  for (let index = 0; index < points.length; index++) if (!Number.isFinite(points[index])) return false;
  return true;
}

/** A list of finite numbers is given back itself, since to copy a long series costs more than to judge it. */
export function recordedList(list: unknown[]): Json[] {
  return areFinite(list) ? list : Array.from(list, recordedValue);
}

/** A value as JSON can hold it. Non-finite numbers and integers beyond 2^53 become text. */
export function recordedValue(value: unknown): Json {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return value.toJSON();
  const list = asList(value);
  if (list) return recordedList(list);
  return isMap(value) ? mapValues(value, recordedValue) : null;
}
