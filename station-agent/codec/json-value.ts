import { isMap } from "../../core/format/json.ts";

/**
 * A decoded value as JSON can hold it, and as `encodeJson` takes it back: bytes as hex, a `bigint` as its digits,
 * and a non-finite number by its name.
 */
export function toJsonValue(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (Array.isArray(value)) return value.map(toJsonValue);
  if (!isMap(value) || value instanceof Date) return value ?? null;
  const present = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(present.map(([name, field]) => [name, toJsonValue(field)]));
}
