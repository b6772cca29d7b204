/** Expands shorthand limits into validators, and refuses those that could never be checked or met. */
import { addExactly, percentOf } from "../../limits/decimal.ts";
import { adviceOnNumber, quoted } from "../issue-wording.ts";
import type { Json } from "../json.ts";
import type { Operator, Validator } from "../measurement.ts";
import { patternProblem } from "../pattern.ts";
import type { Path, Problems } from "../problems.ts";
import type { WrittenLimits, WrittenValidator } from "../schema/measurement-schema.ts";
import { asText, isSpelled, otherReading, parseDecimal, plain } from "../spelling.ts";
import { buildCode } from "./code-reference.ts";
import type { Context } from "./context.ts";

type Expected = Pick<Validator, "expected_value" | "expected_alternative">;
type Placed = { validator: Validator; path: Path };

const eachItem = (value: unknown, read: (item: unknown) => Json): Json =>
  Array.isArray(value) ? value.map(read) : read(value);

export function checkPattern(pattern: string | undefined, path: Path, problems: Problems): boolean {
  const problem = pattern === undefined ? undefined : patternProblem(pattern);
  if (problem) problems.error(path, `The pattern ${quoted(pattern)} ${problem}.`);
  return !problem;
}

function numberLimit(written: unknown, operator: Operator, path: Path, problems: Problems): Json {
  const number = isSpelled(written) ? written.$number : typeof written === "string" ? parseDecimal(written) : written;
  if (typeof number === "number") return number;
  problems.error(path, `"${operator}" needs a number, but this is ${quoted(written)}.`, {
    suggestion: adviceOnNumber(written),
  });
  return null;
}

function patternLimit(written: unknown, path: Path, problems: Problems): Json {
  const pattern = asText(written);
  if (typeof pattern === "string" && pattern !== "") return checkPattern(pattern, path, problems) ? pattern : null;
  problems.error(path, `"matches" needs a pattern, but this is ${quoted(written)}.`);
  return null;
}

function expectedOf(operator: Operator, written: unknown, path: Path, problems: Problems): Expected {
  if (operator === "matches")
    return { expected_value: eachItem(written, (item) => patternLimit(item, path, problems)) };
  if (/^[<>]/.test(operator))
    return { expected_value: eachItem(written, (item) => numberLimit(item, operator, path, problems)) };
  if (operator.endsWith("in") && !Array.isArray(written)) {
    problems.error(path, `"${operator}" needs a list, but this is ${quoted(written)}.`, {
      suggestion: "Write it as [a, b].",
    });
  }
  if (operator === "==" && written === null) problems.error(path, "This limit is empty, and no value could meet it.");
  const [usual, other] = [plain(written), otherReading(written)];
  if (JSON.stringify(usual) === JSON.stringify(other)) return { expected_value: usual };
  return { expected_value: usual, expected_alternative: other };
}

function buildValidator(written: WrittenValidator, path: Path, context: Context): Validator {
  const { problems } = context;
  const { operator, expected_value, expression, is_decisive = true } = written;
  const check = buildCode(written, path, context);
  const outcome = written.outcome === "UNSET" ? undefined : written.outcome;
  const lacks = (...keys: (keyof WrittenValidator)[]) =>
    keys.every((key) => written[key] === undefined && !problems.wasDropped([...path, key]));
  if (outcome === "PASS") problems.warn([...path, "outcome"], "This limit is preset to PASS, so no value can fail it.");
  if (check && operator)
    problems.error([...path, "operator"], "A validator is an operator or a custom check, not both.");
  if (!outcome && lacks("operator", "typescript", "python")) {
    const suggestion = 'Give it "operator" and "expected_value", or a custom check. "expression" is only shown.';
    problems.error(path, 'This validator has no "operator", so it would check nothing.', { suggestion });
  } else if (operator && !outcome && lacks("expected_value")) {
    problems.error([...path, "operator"], `"${operator}" needs an "expected_value".`);
  }
  const hasLimit = operator && expected_value !== undefined;
  const expected = hasLimit ? expectedOf(operator, expected_value, [...path, "expected_value"], problems) : {};
  return {
    operator,
    ...expected,
    check,
    outcome,
    expression: expression ?? (check && `passes ${check.name ?? check.file}`),
    is_decisive,
  };
}

/** The lowest and the highest passing value. */
function toleranceBand({ nominal, tolerance }: WrittenLimits, path: Path, problems: Problems): number[] {
  if (nominal === undefined || tolerance === undefined) {
    const [given, missing] = nominal === undefined ? ["tolerance", "nominal"] : ["nominal", "tolerance"];
    const isHalf = (nominal ?? tolerance) !== undefined && !problems.wasDropped([...path, missing]);
    if (isHalf) problems.error([...path, given], `"${given}" needs "${missing}" beside it.`);
    return [];
  }
  const width = typeof tolerance === "number" ? tolerance : Math.abs(percentOf(nominal, tolerance.percent));
  if (nominal === 0 && typeof tolerance !== "number")
    problems.warn([...path, "tolerance"], "A percentage of 0 is 0, so only exactly 0 passes.");
  const band = Number.isFinite(width) ? [addExactly(nominal, -width), addExactly(nominal, width)] : [width];
  if (!band.every(Number.isFinite)) problems.error([...path, "tolerance"], '"tolerance" is too large.');
  return band;
}

function shorthand(written: WrittenLimits, path: Path, problems: Problems): Placed[] {
  const [low, high] = toleranceBand(written, path, problems);
  const forms: [key: string, Operator, unknown][] = [
    ["min", ">=", written.min],
    ["max", "<=", written.max],
    ["nominal", ">=", low],
    ["nominal", "<=", high],
    ["equals", "==", written.equals],
    ["matches", "matches", written.matches],
    ["marginal_min", ">=", written.marginal_min],
    ["marginal_max", "<=", written.marginal_max],
  ];
  return forms
    .filter(([, , value]) => value !== undefined)
    .map(([key, operator, value]) => {
      const where = [...path, key];
      const expected = expectedOf(operator, value, where, problems);
      return { validator: { operator, ...expected, is_decisive: !key.startsWith("marginal") }, path: where };
    });
}

/** The tightest numeric limit on one side. */
function tightest(limits: Placed[], side: ">" | "<", isDecisive: boolean) {
  const bounds = limits.flatMap(({ validator: { operator, expected_value: value, is_decisive }, path }) =>
    operator?.startsWith(side) && is_decisive === isDecisive && typeof value === "number"
      ? [{ value, path, strict: operator === side }]
      : [],
  );
  return bounds.sort((a, b) => a.value - b.value).at(side === ">" ? -1 : 0);
}

function checkBounds(limits: Placed[], related: Path, problems: Problems): void {
  const [low, high] = [tightest(limits, ">", true), tightest(limits, "<", true)];
  const [softLow, softHigh] = [tightest(limits, ">", false), tightest(limits, "<", false)];
  for (const [min, max] of [
    [low, high],
    [softLow, softHigh],
  ]) {
    if (!min || !max || min.value < max.value || (min.value === max.value && !min.strict && !max.strict)) continue;
    const message = `The minimum ${min.value} is ${min.value > max.value ? "above" : "not below"} the maximum ${max.value}, so no value could meet both.`;
    problems.error(min.path, message, { related, suggestion: "Swap them, or correct one." });
  }
  for (const soft of [softLow, softHigh]) {
    const isOutside = soft && ((low && soft.value < low.value) || (high && soft.value > high.value));
    if (isOutside)
      problems.warn(
        soft.path,
        `The marginal limit ${soft.value} is outside the limits.`,
        "Marginal limits lie inside min and max.",
      );
  }
}

export function buildLimits(written: WrittenLimits, path: Path, context: Context): Validator[] {
  const listed = (written.validators ?? []).map((validator, index) => {
    const where = [...path, "validators", index];
    return { validator: buildValidator(validator, where, context), path: where };
  });
  const limits = [...shorthand(written, path, context.problems), ...listed];
  if (limits.length > 1) checkBounds(limits, path, context.problems);
  return limits.map(({ validator }) => validator);
}
