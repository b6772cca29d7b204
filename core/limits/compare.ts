/** One value against one operator. */
import { isMap, type Json } from "../format/json.ts";
import type { Operator, Validator } from "../format/measurement.ts";
import { matchesAnywhere } from "../format/pattern.ts";
import { asList } from "./recorded-value.ts";

/** `unusable` is a value that the limit cannot be applied to. It fails even a marginal limit. */
export type Comparison = "met" | "broken" | { unusable: string };

const INTEGER = /^(-?\d+|0x[0-9a-f]+)$/i;

const isNumeric = (value: unknown) => typeof value === "number" || typeof value === "bigint";
const verdict = (met: boolean): Comparison => (met ? "met" : "broken");

function kindOf(value: unknown): string {
  if (typeof value === "string") return "text";
  if (typeof value === "boolean") return "a boolean";
  if (isNumeric(value)) return "a number";
  return asList(value) ? "a list" : "an object";
}

function isEqual(value: unknown, expected: Json | undefined): boolean {
  if (typeof value === "bigint") {
    const isInteger = Number.isInteger(expected) || (typeof expected === "string" && INTEGER.test(expected));
    return isInteger && value === BigInt(expected as number | string);
  }
  if (typeof expected !== "object" || expected === null) return value === expected;
  const list = asList(value);
  if (Array.isArray(expected)) {
    return list?.length === expected.length && expected.every((item, index) => isEqual(list[index], item));
  }
  if (list || !isMap(value)) return false;
  const keys = Object.keys(expected);
  return keys.length === Object.keys(value).length && keys.every((key) => isEqual(value[key], expected[key]));
}

function needsNumber(operator: Operator, expected: Json): boolean {
  if (operator !== "in" && operator !== "not in") return typeof expected === "number";
  return Array.isArray(expected) && expected.length > 0 && expected.every((item) => typeof item === "number");
}

function compareOrder(operator: ">" | ">=" | "<" | "<=", value: number | bigint, limit: number): boolean {
  if (operator === ">") return value > limit;
  if (operator === ">=") return value >= limit;
  return operator === "<" ? value < limit : value <= limit;
}

export function compare(operator: Operator, value: unknown, expected: Json): Comparison {
  if (value === undefined || value === null) return { unusable: "has no value" };
  if (typeof value === "number" && !Number.isFinite(value)) return { unusable: "is not a finite number" };
  if (!isNumeric(value) && needsNumber(operator, expected)) return { unusable: `is ${kindOf(value)}, not a number` };
  switch (operator) {
    case "==":
    case "!=":
      return verdict(isEqual(value, expected) === (operator === "=="));
    case "in":
    case "not in":
      if (!Array.isArray(expected)) return { unusable: "has a limit that is not a list" };
      return verdict(expected.some((item) => isEqual(value, item)) === (operator === "in"));
    case "matches":
      if (typeof value !== "string") return { unusable: `is ${kindOf(value)}, not text` };
      if (typeof expected !== "string") return { unusable: "has a limit that is not a pattern" };
      return verdict(matchesAnywhere(expected, value));
    default:
      if (!isNumeric(value) || typeof expected !== "number") return { unusable: "has a limit that is not a number" };
      return verdict(compareOrder(operator, value, expected));
  }
}

function readingLike(value: unknown, usual: Json, other: Json | undefined): Json {
  if (Array.isArray(usual) && Array.isArray(other)) {
    const sample = asList(value)?.[0] ?? value;
    return usual.map((item, index) => readingLike(sample, item, other[index]));
  }
  return other !== undefined && typeof other === typeof value ? other : usual;
}

/** The limit in the reading that has the type of the value: `1.10` is text beside text and a number beside a number. */
export function expectedFor({ expected_value = null, expected_alternative }: Validator, value: unknown): Json {
  return readingLike(value, expected_value, expected_alternative);
}
