import { type Json, own } from "../format/json.ts";
import type { Aggregation, Operator, Validator } from "../format/measurement.ts";
import type { CodeRef } from "../format/procedure.ts";
import { aggregate } from "./aggregate.ts";
import { type Comparison, compare, expectedFor } from "./compare.ts";
import { asList, recordedValue } from "./recorded-value.ts";
import type { AggregationResult, CheckOutcome, ValidatorResult } from "./result.ts";
import { describeLimits, describeValue } from "./wording.ts";

/** What a custom check gave for a value. Undefined if it has not run. */
export type CheckAnswer = (check: CodeRef, value: unknown) => { returned: unknown } | undefined;

/** What limits are applied to: one value, or a series that is judged point by point. */
export interface Subject {
  /** Starts each reason: `Voltage mean`. Empty for the measurement's own value. */
  name?: string;
  unit?: string;
  /** Undefined if it was never set. A custom check gets this. */
  value: unknown;
  points?: unknown[];
}

type Finding = { outcome: "met" | "unchecked" } | { outcome: "broken" | "unusable"; reason: string };

/** Gathers what the limits of one measurement find. Each limit ends in exactly one of the four tallies. */
export class Judging {
  readonly failures = new Set<string>();
  readonly marginals = new Set<string>();
  private met = 0;
  private unchecked = 0;

  constructor(
    private readonly cutShort: boolean,
    private readonly answer: CheckAnswer,
  ) {}

  get outcome(): CheckOutcome {
    if (this.failures.size > 0) return "FAIL";
    return this.unchecked === 0 && this.met + this.marginals.size > 0 ? "PASS" : "UNSET";
  }

  validators(validators: Validator[], subject: Subject): ValidatorResult[] {
    return validators.map((validator) => {
      const { operator, expression, is_decisive } = validator;
      const expected = operator && expectedFor(validator, subject.points?.[0] ?? subject.value);
      const outcome = this.tally(this.find(validator, expected ?? null, subject), is_decisive, subject);
      return { outcome, operator, expected_value: expected, expression, is_decisive };
    });
  }

  /** The value is incomplete, so the limits that it has met so far earn it no pass. */
  lacks(reason: string): void {
    if (this.outcome === "PASS") this.tally(this.missing(reason), true, { value: undefined });
  }

  /** The declared ones, and then those that the phase set without declaring them. */
  aggregations(
    declared: Aggregation[],
    set: Record<string, unknown> | undefined,
    series: Subject,
  ): AggregationResult[] {
    const undeclared = Object.keys(set ?? {}).filter((type) => !declared.some((known) => known.type === type));
    const all: Aggregation[] = [...declared, ...undeclared.map((type) => ({ type, validators: [] }))];
    const points = all.length > 0 ? (series.points ?? asList(series.value) ?? []) : [];
    return all.map((aggregation) => {
      const given = own(set, aggregation.type);
      const value = given !== undefined ? given : (aggregation.value ?? aggregate(aggregation.type, points));
      return this.aggregation(aggregation, value, series);
    });
  }

  private aggregation(
    { type, unit, validators, outcome }: Aggregation,
    value: unknown,
    of: Subject,
  ): AggregationResult {
    const subject = {
      name: `${of.name ?? ""} ${type}`.trim(),
      unit: unit ?? (type === "count" ? undefined : of.unit),
      value,
    };
    const judged = this.validators(outcome ? [...validators, { outcome, is_decisive: true }] : validators, subject);
    const result = { type, value: recordedValue(value), unit, validators: judged.slice(0, validators.length) };
    if (judged.length === 0 || judged.some((limit) => limit.outcome === "UNSET"))
      return { ...result, outcome: "UNSET" };
    const failed = judged.some((limit) => limit.outcome === "FAIL" && limit.is_decisive) || value == null;
    return { ...result, outcome: failed ? "FAIL" : "PASS" };
  }

  private tally(finding: Finding, isDecisive: boolean, { name }: Subject): CheckOutcome {
    if ("reason" in finding) {
      const reasons = isDecisive || finding.outcome === "unusable" ? this.failures : this.marginals;
      reasons.add(name ? `${name}: ${finding.reason}` : finding.reason);
      return "FAIL";
    }
    this[finding.outcome] += 1;
    return finding.outcome === "met" ? "PASS" : "UNSET";
  }

  private missing(reason: string): Finding {
    return this.cutShort ? { outcome: "unchecked" } : { outcome: "unusable", reason };
  }

  private find(validator: Validator, expected: Json, subject: Subject): Finding {
    if (subject.value === undefined) return this.missing("no value was recorded");
    if (subject.value === null) return { outcome: "unusable", reason: "the value is null" };
    if (subject.points?.length === 0) return this.missing("the series is empty");
    if (validator.outcome === "PASS") return { outcome: "met" };
    if (validator.outcome === "FAIL") return { outcome: "broken", reason: "its outcome is preset to FAIL" };
    if (validator.check) return this.findByCheck(validator.check, subject);
    if (!validator.operator) return { outcome: "unusable", reason: "a limit has no operator" };
    if (subject.points) return this.findInSeries(validator.operator, expected, subject.points, subject.unit);
    const limit = asList(subject.value) ? expected : unwrapped(validator.operator, expected);
    return worded(compare(validator.operator, subject.value, limit), validator.operator, limit, subject);
  }

  private findByCheck(check: CodeRef, { value }: Subject): Finding {
    const name = check.name ?? check.file;
    const answer = this.answer(check, value);
    if (!answer) return this.missing(`the check ${name} did not run`);
    if (answer.returned === true) return { outcome: "met" };
    if (answer.returned === false)
      return { outcome: "broken", reason: `the check ${name} refused ${describeValue(value)}` };
    return { outcome: "unusable", reason: `the check ${name} returned ${describeValue(answer.returned)}, not true` };
  }

  private findInSeries(operator: Operator, expected: Json, points: unknown[], unit?: string): Finding {
    const limit = operator === "==" || operator === "!=" ? expected : unwrapped(operator, expected);
    const perPoint = Array.isArray(limit) && !takesList(operator) ? limit : undefined;
    for (let index = 0; index < Math.min(points.length, perPoint?.length ?? points.length); index++) {
      const pointLimit = perPoint ? (perPoint[index] ?? null) : limit;
      const comparison = compare(operator, points[index], pointLimit);
      if (comparison === "met") continue;
      return worded(comparison, operator, pointLimit, { value: points[index], unit }, `at point ${index + 1}, `);
    }
    if (!perPoint || perPoint.length === points.length) return { outcome: "met" };
    return this.missing(`the series has ${points.length} points and its limit has ${perPoint.length}`);
  }
}

const takesList = (operator: Operator) => operator === "in" || operator === "not in";

function unwrapped(operator: Operator, expected: Json): Json {
  return !takesList(operator) && Array.isArray(expected) && expected.length === 1 ? (expected[0] ?? null) : expected;
}

function worded(
  comparison: Comparison,
  operator: Operator,
  limit: Json,
  { value, unit }: Subject,
  where = "",
): Finding {
  if (comparison === "met") return { outcome: "met" };
  if (comparison !== "broken") {
    const shown = typeof value === "string" ? `"${describeValue(value)}"` : describeValue(value ?? "it");
    return { outcome: "unusable", reason: `${where}${shown} ${comparison.unusable}` };
  }
  const expected = describeLimits([{ operator, expected_value: limit }], unit);
  const isNumberAgainstText = typeof value === "number" && typeof limit === "string";
  const hint = isNumberAgainstText ? " (the value is a number and the limit is text)" : "";
  return { outcome: "broken", reason: `${where}got ${describeValue(value, unit)}, expected ${expected}${hint}` };
}
