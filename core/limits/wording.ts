/** Values and limits in words, the same on the screen, in the terminal, in reports and on the dashboard. */
import { recordedValue } from "./recorded-value.ts";

/** A limit as declared, as judged, or as the API returns it. */
export interface WordedLimit {
  operator?: string | null;
  expected_value?: unknown;
  expression?: string | null;
  is_decisive?: boolean | null;
  outcome?: string | null;
}

const SIGNS = new Map(
  Object.entries({ ">=": "≥", "<=": "≤", "!=": "≠", "==": "=", in: "one of", "not in": "none of" }),
);
const LONGEST_VALUE = 120;
const MOST_ITEMS = 8;

const withUnit = (text: string, unit?: string | null) => (unit ? `${text} ${unit}` : text);

function valueText(value: unknown): string {
  if (Array.isArray(value)) {
    const items = value.slice(0, MOST_ITEMS).map(valueText);
    return `[${items.join(", ")}${value.length > MOST_ITEMS ? `, … ${value.length} in all` : ""}]`;
  }
  const text = typeof value === "object" ? JSON.stringify(recordedValue(value)) : String(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text || '""';
}

/** `5.02 V`. Numbers keep every digit: a rounded value could seem to be inside the limit that it broke. */
export function describeValue(value: unknown, unit?: string | null): string {
  return value === undefined || value === null ? "no value" : withUnit(valueText(value), unit);
}

function describeOne({ operator, expected_value, expression }: WordedLimit, unit?: string | null): string {
  if (expression || !operator) return expression ?? "";
  if (operator === "matches") return `matches /${valueText(expected_value)}/`;
  return `${SIGNS.get(operator) ?? operator} ${describeValue(expected_value, unit)}`;
}

function describeAll(limits: readonly WordedLimit[], unit?: string | null): string {
  const bound = (operator: string) =>
    limits.find(
      (limit) => limit.operator === operator && typeof limit.expected_value === "number" && !limit.expression,
    );
  const [low, high] = [bound(">="), bound("<=")];
  const range = low && high ? [withUnit(`${low.expected_value} … ${high.expected_value}`, unit)] : [];
  const others = range.length > 0 ? limits.filter((limit) => limit !== low && limit !== high) : limits;
  return [...new Set([...range, ...others.map((limit) => describeOne(limit, unit))])].filter(Boolean).join(", ");
}

/** `4.8 … 5.2 V`, `≥ 3 V`, `= 1.2.4`, `5 … 17 Ω (marginal outside 9 … 11 Ω)`. Empty without limits. */
export function describeLimits(limits: readonly WordedLimit[] | null | undefined, unit?: string | null): string {
  const decisive = describeAll(limits?.filter((limit) => limit.is_decisive !== false) ?? [], unit);
  const marginal = describeAll(limits?.filter((limit) => limit.is_decisive === false) ?? [], unit);
  if (!marginal) return decisive;
  return `${decisive} (marginal ${marginal.includes(" … ") ? "outside" : "unless"} ${marginal})`.trim();
}

interface WordedAggregation {
  type: string;
  outcome?: string | null;
  value?: unknown;
  unit?: string | null;
  validators?: readonly WordedLimit[] | null;
}

interface WordedAxis {
  name?: string | null;
  units?: string | null;
  data: readonly unknown[];
  validators?: readonly WordedLimit[] | null;
  aggregations?: readonly WordedAggregation[] | null;
}

export interface WordedMeasurement extends Pick<WordedAxis, "validators" | "aggregations"> {
  name: string;
  label?: string | null;
  outcome: string;
  measured_value?: unknown;
  units?: string | readonly string[] | null;
  x_axis?: WordedAxis | null;
  y_axis?: readonly WordedAxis[] | null;
}

export interface FailedCheck {
  label: string;
  value: string;
  limits: string;
}

const anyFailed = (limits: WordedAxis["validators"]) =>
  limits?.some((limit) => limit.outcome === "FAIL" && limit.is_decisive !== false) ?? false;

function describeSeries(points: readonly unknown[], unit?: string | null): string {
  if (points.length === 0) return "no value";
  if (!points.every((point) => typeof point === "number")) return describeValue(points, unit);
  const [low, high] = [points.reduce((a, b) => Math.min(a, b)), points.reduce((a, b) => Math.max(a, b))];
  return withUnit(low === high ? String(low) : `${low} … ${high}`, unit);
}

const valueUnit = ({ units }: WordedMeasurement) => (typeof units === "string" ? units : units?.at(-1));

/** The value with its unit. A series is shown by the span of its points. */
export function describeMeasured(measurement: WordedMeasurement): string {
  const { measured_value: value, units, y_axis: axes } = measurement;
  if (axes?.length && value == null) return axes.map((axis) => describeSeries(axis.data, axis.units)).join(", ");
  if (!Array.isArray(units) || !Array.isArray(value)) return describeValue(value, valueUnit(measurement));
  return describeSeries(
    value.map((row) => (Array.isArray(row) ? row.at(-1) : row)),
    valueUnit(measurement),
  );
}

function failedAggregations(label: string, aggregations: WordedAxis["aggregations"], unit?: string | null) {
  return (aggregations ?? [])
    .filter((aggregation) => aggregation.outcome === "FAIL")
    .map((aggregation) => ({
      label: `${label} ${aggregation.type}`,
      value: describeValue(aggregation.value, aggregation.unit ?? (aggregation.type === "count" ? null : unit)),
      limits: describeLimits(aggregation.validators, aggregation.unit ?? (aggregation.type === "count" ? null : unit)),
    }));
}

function failedOnAxis(measurementLabel: string, axis: WordedAxis): FailedCheck[] {
  const label = axis.name ? `${measurementLabel}: ${axis.name}` : measurementLabel;
  const aggregations = failedAggregations(label, axis.aggregations, axis.units);
  if (!anyFailed(axis.validators)) return aggregations;
  const limits = describeLimits(axis.validators, axis.units);
  return [{ label, value: describeSeries(axis.data, axis.units), limits }, ...aggregations];
}

/** What failed in a measurement: one line for its value, and one for each axis and aggregation. */
export function failedChecks(measurement: WordedMeasurement): FailedCheck[] {
  if (measurement.outcome !== "FAIL") return [];
  const label = measurement.label ?? measurement.name;
  const unit = valueUnit(measurement);
  const axes = [...(measurement.x_axis ? [measurement.x_axis] : []), ...(measurement.y_axis ?? [])];
  const parts = [
    ...failedAggregations(label, measurement.aggregations, unit),
    ...axes.flatMap((axis) => failedOnAxis(label, axis)),
  ];
  if (parts.length > 0 && !anyFailed(measurement.validators)) return parts;
  return [
    { label, value: describeMeasured(measurement), limits: describeLimits(measurement.validators, unit) },
    ...parts,
  ];
}
