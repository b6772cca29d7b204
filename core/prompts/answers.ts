/** The screen and the engine both validate answers here, so that they cannot disagree. */
import { type Answer, type Component, VALUE_KINDS } from "../format/components.ts";
import { own } from "../format/json.ts";
import { localize } from "../format/local-text.ts";
import { matchesWhole } from "../format/pattern.ts";
import { parseBoolean } from "../format/scalar-schemas.ts";
import { asText, isSpelled, parseDecimal } from "../format/spelling.ts";
import { addExactly, isMultipleOf } from "../limits/decimal.ts";

/** In English. Screens translate by the code. */
const MESSAGES = {
  required: () => "An answer is required.",
  unknown_field: () => "The prompt has no such input.",
  not_text: () => "It must be text.",
  too_short: (limit?: number) => `It must have at least ${limit} characters.`,
  too_long: (limit?: number) => `It may have at most ${limit} characters.`,
  pattern: () => "It does not have the expected form.",
  not_a_number: () => "It must be a number.",
  below_min: (limit?: number) => `It must be at least ${limit}.`,
  above_max: (limit?: number) => `It must be at most ${limit}.`,
  off_step: (limit?: number) => `It must be in steps of ${limit}.`,
  not_a_boolean: () => "It must be yes or no.",
  not_an_option: () => "It must be one of the options.",
  locked: () => "It cannot be changed.",
};
export type AnswerCode = keyof typeof MESSAGES;

export interface AnswerProblem {
  field: string;
  /** As the `ui_error` event has it. */
  reason: "missing_required" | "invalid_value" | "unknown_field";
  code: AnswerCode;
  /** The length, bound or step that was missed. */
  limit?: number;
  message: string;
}

type Checked = { value: Answer } | { code: AnswerCode; limit?: number };

const LONGEST_TEXT = 50_000;

function problemOf(field: string, code: AnswerCode, limit?: number): AnswerProblem {
  const reason = code === "required" ? "missing_required" : code === "unknown_field" ? code : "invalid_value";
  return { field, reason, code, limit, message: MESSAGES[code](limit) };
}

function checkText(component: Component, raw: unknown): Checked {
  const written = typeof raw === "boolean" ? raw : asText(raw);
  if (typeof written !== "string") return { code: "not_text" };
  const value = component.trim === false ? written : written.trim();
  const { min_length = 0, max_length = LONGEST_TEXT, pattern } = component;
  const length = value.length > 2 * LONGEST_TEXT ? value.length : [...value].length;
  if (length < min_length) return { code: "too_short", limit: min_length };
  if (length > max_length) return { code: "too_long", limit: max_length };
  if (pattern && !matchesWhole(pattern, value)) return { code: "pattern" };
  return component.locked && value !== component.default_value ? { code: "locked" } : { value };
}

/** A number as an operator types it, with a decimal point or a decimal comma. */
export function parseTypedNumber(raw: unknown): number | undefined {
  if (typeof raw === "number") return Number.isFinite(raw) ? raw : undefined;
  if (isSpelled(raw)) return parseTypedNumber(raw.$number);
  return typeof raw === "string" ? parseDecimal(raw.replace(",", ".")) : undefined;
}

function isOnStep(value: number, step: number, { type, min = 0 }: Component): boolean {
  // A screen that adds up steps sends 0.30000000000000004.
  const tidy = Number(value.toPrecision(15));
  // A slider's handle moves in steps from its lower end.
  return isMultipleOf(tidy, step) || (type === "slider" && isMultipleOf(addExactly(tidy, -min), step));
}

function checkNumber(component: Component, raw: unknown): Checked {
  const value = parseTypedNumber(raw);
  const { min, max, step } = component;
  if (value === undefined) return { code: "not_a_number" };
  if (min !== undefined && value < min) return { code: "below_min", limit: min };
  if (max !== undefined && value > max) return { code: "above_max", limit: max };
  return step && !isOnStep(value, step, component) ? { code: "off_step", limit: step } : { value };
}

function checkChoice({ options = [] }: Component, raw: unknown): Checked {
  const chosen = options.find((option) => option.value === asText(raw));
  return chosen ? { value: chosen.value } : { code: "not_an_option" };
}

function checkChoices({ options = [] }: Component, raw: unknown): Checked {
  const known = new Set<unknown>(options.map((option) => option.value));
  const one = asText(raw);
  // Scripts written for TofuPilot join the choices with commas.
  const joined = typeof one === "string" && !known.has(one) ? one.split(",").map((part) => part.trim()) : [one];
  const chosen = Array.isArray(raw) ? raw.map(asText) : joined;
  return chosen.every((value) => known.has(value))
    ? { value: [...new Set(chosen as string[])] }
    : { code: "not_an_option" };
}

function checkByKind(component: Component, raw: unknown): Checked {
  const kind = VALUE_KINDS[component.type];
  if (kind === "number") return checkNumber(component, raw);
  if (kind === "choice") return checkChoice(component, raw);
  if (kind === "choices") return checkChoices(component, raw);
  if (kind !== "boolean") return checkText(component, raw);
  const value = Array.isArray(raw) ? undefined : parseBoolean(raw);
  return value === undefined ? { code: "not_a_boolean" } : { value };
}

function isBlank(component: Component, raw: unknown): boolean {
  if (typeof raw === "string") return (component.trim === false ? raw : raw.trim()) === "";
  return raw === undefined || raw === null || (Array.isArray(raw) && raw.length === 0);
}

/** An input that is left out takes its default. An optional one that is left blank has no value. */
export function validateAnswer(component: Component, given: unknown): { value?: Answer; problem?: AnswerProblem } {
  const raw = given === undefined ? component.default_value : given;
  if (isBlank(component, raw)) {
    if (component.required) return { problem: problemOf(component.key, "required") };
    return VALUE_KINDS[component.type] === "choices" ? { value: [] } : {};
  }
  const checked = checkByKind(component, raw);
  if ("value" in checked) return checked;
  const problem = problemOf(component.key, checked.code, checked.limit);
  const ownMessage = checked.code === "pattern" ? localize(component.pattern_message) : undefined;
  return { problem: { ...problem, message: ownMessage ?? problem.message } };
}

export interface ValidatedAnswers {
  values: Record<string, Answer>;
  /** The answers stand only if this is empty. */
  problems: AnswerProblem[];
}

export function validateAnswers(components: readonly Component[], given: Record<string, unknown>): ValidatedAnswers {
  const inputs = components.filter((component) => component.is_input);
  const unknown = Object.keys(given).filter((key) => !inputs.some((input) => input.key === key));
  const problems = unknown.map((key) => problemOf(key, "unknown_field"));
  const values: [string, Answer][] = [];
  for (const input of inputs) {
    const { value, problem } = validateAnswer(input, own(given, input.key));
    if (problem) problems.push(problem);
    else if (value !== undefined) values.push([input.key, value]);
  }
  return { values: Object.fromEntries(values), problems };
}

/** Whether a values file answers a prompt: it, or a default, has something for every required input. */
export function coversRequired(components: readonly Component[], given: Record<string, unknown>): boolean {
  return components.every(
    (component) => !component.required || (own(given, component.key) ?? component.default_value) !== undefined,
  );
}
