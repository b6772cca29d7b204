import type { z } from "zod";
import { type ErrorFields, JiglineError } from "./error.ts";

type Issue = z.core.$ZodIssue;

const COUNTED: Record<string, string> = { string: " characters", array: " items", set: " items" };
export const TYPE_WORDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

const FORMAT_WORDS: Record<string, string> = {
  guid: "a valid UUID",
  datetime: "an ISO 8601 time, such as 2026-01-31T08:00:00Z",
};

function constraintOf(issue: Issue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return TYPE_WORDS[issue.expected] ?? issue.expected;
    case "too_small":
      return `${issue.inclusive === false ? "more than" : "at least"} ${issue.minimum}${COUNTED[issue.origin] ?? ""}`;
    case "too_big":
      return `${issue.inclusive === false ? "less than" : "at most"} ${issue.maximum}${COUNTED[issue.origin] ?? ""}`;
    case "invalid_value":
      return `one of ${issue.values.join(", ")}`;
    case "invalid_format":
      return issue.format === "regex"
        ? `text that matches ${issue.pattern}`
        : (FORMAT_WORDS[issue.format] ?? `a valid ${issue.format}`);
    default:
      return undefined;
  }
}

function problemOf(issue: Issue, nameOf: (key: string) => string): ErrorFields {
  const [key, ...rest] = issue.path.map(String);
  const argument = key === undefined ? undefined : [nameOf(key), ...rest].join(".");
  const subject = argument ?? "The input";
  const code = "invalid_argument";
  if (issue.code === "unrecognized_keys") {
    const unknown = issue.keys.join(", ");
    return {
      code,
      argument: argument ?? issue.keys[0],
      constraint: "no unknown fields",
      message: `${subject} has no field ${unknown}.`,
      suggestion: `Leave out ${unknown}.`,
    };
  }
  const constraint = constraintOf(issue);
  if (!constraint) return { code, argument, message: `${subject}: ${issue.message}` };
  const message = issue.input === undefined ? `${subject} is required.` : `${subject} must be ${constraint}.`;
  return { code, argument, constraint, message, suggestion: `Give ${subject} as ${constraint}.` };
}

/** Parses a caller's input, or throws an error that says how to repair the call. `nameOf` spells a key as the caller does. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  nameOf: (key: string) => string = (key) => key,
): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) => problemOf(issue, nameOf));
  const { code, message, ...details } = problems[0] as ErrorFields;
  throw new JiglineError(code, message, problems.length > 1 ? { ...details, problems } : details);
}
