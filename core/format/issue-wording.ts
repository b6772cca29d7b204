/** Puts zod's findings into the words of someone who writes YAML. */
import type { z } from "zod";
import { TYPE_WORDS } from "../errors/parse-input.ts";
import { isMap } from "./json.ts";
import { suggestWord } from "./nearest-word.ts";
import type { Path } from "./problems.ts";
import { asText, isSpelled } from "./spelling.ts";

export type Issue = z.core.$ZodIssue;

const YAML_TYPE_WORDS: Record<string, string> = {
  ...TYPE_WORDS,
  object: "a map of keys and values",
  record: "a map of keys and values",
};
const COUNTED: Record<string, string> = { string: "characters", array: "items" };

function bound(side: string, size: number | bigint, origin: string): string {
  const counted = COUNTED[origin];
  return counted ? `must have ${side} ${size} ${counted}` : `must be ${side} ${size}`;
}

/** Each message is the end of a sentence about the value. That of an unknown key lists the known ones. */
export const wordIssue: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case "unrecognized_keys":
      return Object.keys((issue.inst as z.ZodObject).shape).join(" ");
    case "invalid_type":
      return `must be ${YAML_TYPE_WORDS[issue.expected] ?? issue.expected}`;
    case "too_small":
      if (issue.minimum === 1 && issue.origin in COUNTED) return "must not be empty";
      return bound(issue.inclusive === false ? "more than" : "at least", issue.minimum, issue.origin);
    case "too_big":
      return bound(issue.inclusive === false ? "less than" : "at most", issue.maximum, issue.origin);
    case "invalid_value":
      return `must be ${issue.values.length > 1 ? "one of " : ""}${issue.values.join(", ")}`;
    case "invalid_key":
      return `is a key that ${issue.issues[0]?.message}`;
    case "invalid_format":
      return issue.format === "regex" ? `must match ${issue.pattern}` : `must be a valid ${issue.format}`;
    default:
      return undefined;
  }
};

const isWrongShape = (issue: Issue) =>
  issue.path.length === 0 && (issue.code === "invalid_type" || issue.code === "invalid_value");

/** Of a union's alternatives, only the one with the shape that was written has anything useful to say. */
export function narrowed(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const meant = issue.errors.find((issues) => !issues.some(isWrongShape));
  if (meant) return meant.flatMap((inner) => narrowed({ ...inner, path: [...issue.path, ...inner.path] }));
  if (issue.message.startsWith("must")) return [issue];
  const shapes = issue.errors.map((issues) => issues[0]?.message.replace("must be ", ""));
  return [{ ...issue, message: `must be ${[...new Set(shapes)].join(" or ")}` }];
}

const LONGEST_QUOTE = 60;

export function quoted(value: unknown): string {
  const text = asText(value);
  if (typeof text === "string") return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
  return Array.isArray(text) ? "a list" : isMap(text) ? "a map" : "empty";
}

export function subjectOf(path: Path): string {
  const key = path.findLast((step) => typeof step === "string");
  const last = path.at(-1);
  if (typeof last === "number") return key ? `Item ${last + 1} of "${key}"` : `Item ${last + 1}`;
  return key ? `"${key}"` : "The content";
}

export function adviceOnNumber(value: unknown): string | undefined {
  const text = asText(value);
  if (isMap(value) && !isSpelled(value)) return 'Put a template in quotes: "{column}".';
  if (typeof text !== "string" || !/\d/.test(text)) return undefined;
  if (!/^[\d\s.,+-]+$/.test(text)) return "Write the bare number, with no unit.";
  return 'Its separator could mark decimals or thousands. Write it like 1234.5, or for a CSV file set "decimal" beside "file".';
}

export function describeIssue(issue: Issue, path: Path, value: unknown): { message: string; suggestion?: string } {
  const subject = subjectOf(path);
  if (value === undefined) return { message: `${subject} is missing.`, suggestion: `Add ${subject}.` };
  if (issue.code === "invalid_value" && issue.values.length > 1) {
    const suggestion = suggestWord(String(asText(value)), issue.values.map(String));
    return { message: `${subject} cannot be ${quoted(value)}.`, suggestion };
  }
  const isBound = issue.code === "too_small" || issue.code === "too_big";
  const isAboutSize = issue.code === "invalid_key" || (isBound && issue.origin in COUNTED);
  const message = `${subject} ${issue.message}${isAboutSize ? "" : `, but is ${quoted(value)}`}.`;
  const needsNumber = issue.code === "invalid_type" && issue.expected === "number";
  return { message, suggestion: needsNumber ? adviceOnNumber(value) : undefined };
}
