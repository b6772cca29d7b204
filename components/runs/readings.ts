import { formatAgainstLimits } from "../../core/display/format-number.ts";
import type { RecordAggregation, RecordMeasurement, RecordValidator } from "../../core/run/record.ts";
import { validatorsOf } from "./limits.ts";

const NON_FINITE = new Set(["NaN", "Infinity", "-Infinity"]);

/** One line of a table of results: a measurement, or one of its axes or aggregations. */
export interface Reading {
  /** Unique within its measurement, and the same in another run of the procedure. */
  key: string;
  label: string;
  outcome: RecordMeasurement["outcome"];
  value: unknown;
  unit: string;
  validators: RecordValidator[];
  marginal?: boolean;
}

/** A number, or one of the three texts that a record writes for a non-finite one. */
export function numberOf(value: unknown): number | undefined {
  if (typeof value === "number") return value;
  return typeof value === "string" && NON_FINITE.has(value) ? Number(value) : undefined;
}

/** Null where nothing was recorded. */
export function describeValue({ value, validators }: Pick<Reading, "value" | "validators">): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value === "string") return value === "" ? '""' : value;
  if (typeof value !== "number") return JSON.stringify(value);
  const limits = validators.flatMap(({ expected_value }) =>
    typeof expected_value === "number" ? [expected_value] : [],
  );
  return formatAgainstLimits(value, limits);
}

/** The measurement itself, then each axis that has limits, then every aggregation. */
export function readingsOf(measurement: RecordMeasurement): [Reading, ...Reading[]] {
  const { name, label, outcome, measured_value, units, marginal, x_axis, y_axis, aggregations } = measurement;
  const unit = (Array.isArray(units) ? units.at(-1) : units) ?? "";
  const axes = [...(x_axis ? [x_axis] : []), ...(y_axis ?? [])].flatMap((axis, index) => {
    const axisName = axis.name ?? axis.key ?? `Axis ${index + 1}`;
    const validators = axis.validators ?? [];
    const points = {
      key: axisName,
      label: `${axisName}, every point`,
      value: undefined,
      unit: axis.units ?? "",
      validators,
    };
    return [
      ...(validators.length > 0 ? [{ ...points, outcome: storedOutcomeOf(validators) }] : []),
      ...(axis.aggregations ?? []).map((one) => aggregationReading(one, axis.units ?? "", `${axisName}, `)),
    ];
  });
  return [
    {
      key: "",
      label: label ?? name,
      outcome,
      value: measured_value,
      unit,
      validators: validatorsOf(measurement),
      marginal,
    },
    ...axes,
    ...(aggregations ?? []).map((one) => aggregationReading(one, unit, "")),
  ];
}

function aggregationReading(
  { type, outcome, value, unit, validators }: RecordAggregation,
  axisUnit: string,
  prefix: string,
): Reading {
  const label = `${prefix}${type.replaceAll("_", " ")}`;
  const inherited = type === "count" ? "" : axisUnit;
  return {
    key: label,
    label,
    outcome: outcome ?? "UNSET",
    value,
    unit: unit ?? inherited,
    validators: validators ?? [],
  };
}

/** An axis has no outcome of its own, only those that the station stored with its validators. */
function storedOutcomeOf(validators: RecordValidator[]): Reading["outcome"] {
  const outcomes = validators.filter((one) => one.is_decisive !== false).map((one) => one.outcome);
  if (outcomes.includes("FAIL")) return "FAIL";
  return outcomes.length > 0 && outcomes.every((outcome) => outcome === "PASS") ? "PASS" : "UNSET";
}
