import { formatNumber } from "../../core/display/format-number.ts";
import type { RecordMeasurement, RecordValidator } from "../../core/run/record.ts";
import type { Bounds } from "../charts/limit-scale.ts";

const SYMBOLS: Record<string, string> = { ">=": "≥", "<=": "≤", "==": "=", "!=": "≠" };
/** A longer list of expected values is a mask, which the chart shows. */
const LISTED_VALUES = 12;
/** Enough to show any limit that a person wrote, and to hide the residue of 3.3 × 1.01. */
const LIMIT_DIGITS = 14;

export const isMarginal = (validator: RecordValidator) => validator.is_decisive === false;

/** Includes the two older fields that stand for `>=` and `<=`, where no validator says the same. */
export function validatorsOf({ validators, lower_limit, upper_limit }: RecordMeasurement): RecordValidator[] {
  const given = validators ?? [];
  const older = [
    { operator: ">=", expected_value: lower_limit },
    { operator: "<=", expected_value: upper_limit },
  ].filter(
    ({ operator, expected_value }) =>
      typeof expected_value === "number" &&
      !given.some((one) => one.operator === operator && one.expected_value === expected_value),
  );
  return [...given, ...older];
}

/** The tightest numeric limits. */
export function boundsOf(validators: RecordValidator[]): Bounds {
  const numbers = (sign: string) =>
    validators.flatMap(({ operator, expected_value }) =>
      operator?.startsWith(sign) && typeof expected_value === "number" ? [expected_value] : [],
    );
  const [lowers, uppers] = [numbers(">"), numbers("<")];
  return {
    lower: lowers.length > 0 ? Math.max(...lowers) : null,
    upper: uppers.length > 0 ? Math.min(...uppers) : null,
  };
}

/** "3.2 to 3.4" for two inclusive limits, and otherwise each check in turn. */
export function describeLimits(validators: RecordValidator[]): string {
  const { lower, upper } = boundsOf(validators);
  const inclusivePair = validators.length === 2 && validators.every(({ operator }) => operator?.endsWith("="));
  if (inclusivePair && typeof lower === "number" && typeof upper === "number") {
    return `${formatNumber(lower, LIMIT_DIGITS)} to ${formatNumber(upper, LIMIT_DIGITS)}`;
  }
  return validators.map(describeValidator).join(", ");
}

function describeValidator({ operator, expected_value, expression }: RecordValidator): string {
  if (!operator || expected_value === undefined || expected_value === null) return expression ?? "custom check";
  return `${SYMBOLS[operator] ?? operator} ${describeExpected(expected_value)}`;
}

function describeExpected(value: unknown): string {
  if (typeof value === "number") return formatNumber(value, LIMIT_DIGITS);
  if (!Array.isArray(value)) return typeof value === "string" ? value : JSON.stringify(value);
  return value.length > LISTED_VALUES ? `${value.length} listed values` : `[${value.map(describeExpected).join(", ")}]`;
}
