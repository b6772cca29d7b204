const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Postgres can hold neither NUL nor half a surrogate pair. They become ␀ and �, which show what was there. */
export function storableText(text: string): string {
  return text.replaceAll("\0", "\u2400").replace(LONE_SURROGATE, "\uFFFD");
}

/** A copy of plain data that Postgres will take. Big integers and non-finite numbers become text. */
export function storable<Value>(value: Value): Value {
  if (typeof value === "string") return storableText(value) as Value;
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)))
    return String(value) as Value;
  if (Array.isArray(value)) return value.map(storable) as Value;
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [storableText(key), storable(item)])) as Value;
}
