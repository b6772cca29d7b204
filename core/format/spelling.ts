import { isMap, type Json, mapValues } from "./json.ts";

/**
 * A scalar that can be read two ways, such as `1.10`, `000123` or a CSV cell. The field that it lands in decides:
 * a text field takes `$text`, a numeric field `$number`, and a field of any type `$value`.
 */
export type Spelled = { $text: string; $value: Json; $number: number | null };

export function spelled(text: string, value: Json, number: number | null = null): Spelled {
  return { $text: text, $value: value, $number: typeof value === "number" ? value : number };
}

export function isSpelled(value: unknown): value is Spelled {
  return isMap(value) && typeof value.$text === "string" && "$value" in value && "$number" in value;
}

function mapSpelled(value: unknown, read: (scalar: Spelled) => Json): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (isSpelled(value)) return read(value);
  if (Array.isArray(value)) return value.map((item) => mapSpelled(item, read));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return mapValues(value as Record<string, unknown>, (item) => mapSpelled(item, read));
}

/** The value with every scalar in its usual reading. */
export function plain(value: unknown): Json {
  return mapSpelled(value, (scalar) => scalar.$value) as Json;
}

/** Digits that a number would not keep, as in the version `1.10`. `5.0`, `1e3` and `0x10` are just numbers. */
const LOSES_DIGITS = /^\d+\.\d+0$/;

/** The value with every scalar that has a second plausible reading in that one. */
export function otherReading(value: unknown): Json {
  return mapSpelled(value, ({ $text, $value, $number }) => {
    if (typeof $value === "string") return $number ?? $value;
    return LOSES_DIGITS.test($text) ? $text : $value;
  }) as Json;
}

/** A scalar as it was written. Anything else is left alone. */
export function asText(value: unknown): unknown {
  if (isSpelled(value)) return value.$text;
  return typeof value === "number" || typeof value === "boolean" ? String(value) : value;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** The finite number that a text spells with a decimal point, if it does. */
export function parseDecimal(text: string): number | undefined {
  const digits = text.trim().replace("\u2212", "-");
  return DECIMAL.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : undefined;
}
