import { type Json, own } from "../../../core/format/json.ts";
import { compare } from "../../../core/limits/compare.ts";
import type { RecordMeasurement, RecordValidator } from "../../../core/run/record.ts";
import { type ParsedLimit, parseValidator } from "./parse-validator.ts";
import { type HtfMeasurement, type HtfUnit, textOf } from "./record-schema.ts";

type Check = RecordMeasurement["outcome"];

const NON_FINITE = { nan: "NaN", inf: "Infinity", "-inf": "-Infinity" };

function withNonFinite(value: Json): Json {
  if (Array.isArray(value)) return value.map(withNonFinite);
  return typeof value === "string" ? (own(NON_FINITE, value) ?? value) : value;
}

function suffixOf(unit: HtfUnit | null | undefined): string | undefined {
  if (typeof unit === "string") return unit;
  const isNoUnit = !unit?.code || unit.code === "NDL";
  return unit?.suffix || (isNoUnit ? undefined : (unit.name ?? undefined));
}

function dimensionName(unit: HtfUnit): string {
  return typeof unit === "string" ? unit : unit.description || unit.name || "";
}

/** Undefined where it cannot be told: a Python pattern or function, or a series, which is written untransformed. */
function holds({ operator, expected_value = null }: ParsedLimit, value: Json | undefined): boolean | undefined {
  if (!operator || operator === "matches" || Array.isArray(value)) return undefined;
  if (operator !== "==" && typeof expected_value !== "number") return undefined;
  return compare(operator, value, expected_value) === "met";
}

/** The record has one outcome for the whole measurement, and that stands. Of a failure, the value shows which limit it broke. */
function judged(limits: ParsedLimit[], outcome: Check, value: Json | undefined): RecordValidator[] {
  const suspects = new Set(limits.filter((limit) => holds(limit, value) !== true).map((limit) => limit.expression));
  return limits.map((limit) => {
    if (outcome === "UNSET" || (outcome === "PASS" && limit.is_decisive !== false)) return { ...limit, outcome };
    const met = holds(limit, value);
    if (met !== undefined) return { ...limit, outcome: met ? "PASS" : "FAIL" };
    return { ...limit, outcome: outcome === "FAIL" && suspects.size === 1 ? "FAIL" : "UNSET" };
  });
}

export function convertMeasurement(name: string, source: HtfMeasurement): RecordMeasurement {
  const outcome = source.outcome === "PASS" || source.outcome === "FAIL" ? source.outcome : "UNSET";
  const limits = (source.validators ?? []).flatMap((validator) => parseValidator(textOf(validator)));
  // "nan" may be a number or a word. A limit on text tells that it is the word.
  const isText = limits.some(({ expected_value }) => typeof expected_value === "string");
  const value =
    source.measured_value === undefined || isText ? source.measured_value : withNonFinite(source.measured_value);
  const validators = judged(limits, outcome, value);
  // To OpenHTF, a value on a marginal limit is marginal too.
  const isNear = (limit: RecordValidator) =>
    limit.is_decisive === false && (limit.outcome === "FAIL" || limit.expected_value === value);
  const dimensions = source.dimensions?.length ? source.dimensions : undefined;
  return {
    name: name || "measurement",
    outcome,
    measured_value: value,
    units: dimensions ? [...dimensions, source.units].map((unit) => suffixOf(unit) ?? "") : suffixOf(source.units),
    dimensions: dimensions?.map(dimensionName),
    validators: validators.length > 0 ? validators : undefined,
    marginal: outcome === "PASS" && validators.some(isNear),
    docstring: source.docstring,
  };
}
