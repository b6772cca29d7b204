/** Users' regular expressions run on RE2, whose time is linear in the input, so that none can hang the engine or a screen. */
import { RE2JS } from "re2js";
import { messageOf } from "../errors/error.ts";

const MOST_CACHED = 500;
/** Matching costs the input's length times this. */
const LARGEST_PROGRAM = 5000;

const compiled = new Map<string, RE2JS>();

function compile(pattern: string): RE2JS {
  let expression = compiled.get(pattern);
  if (!expression) {
    if (compiled.size >= MOST_CACHED) compiled.clear();
    const re2Escapes = pattern.replace(/\\(?:u([0-9a-fA-F]{4})|.)/g, (all, hex) => (hex ? `\\x{${hex}}` : all));
    expression = RE2JS.compile(re2Escapes, RE2JS.LOOKBEHINDS);
    compiled.set(pattern, expression);
  }
  return expression;
}

/** Why a pattern cannot be used, as the end of a sentence about it. */
export function patternProblem(pattern: string): string | undefined {
  try {
    return compile(pattern).programSize() > LARGEST_PROGRAM ? "is too large: use smaller {n} counts" : undefined;
  } catch (error) {
    if (/\(\?[=!]|\\[1-9k]/.test(pattern)) {
      return "uses a lookahead or a backreference, which cannot be matched in bounded time: use a custom check";
    }
    return `is not a valid regular expression: ${messageOf(error).replace("error parsing regexp: ", "")}`;
  }
}

export function matchesAnywhere(pattern: string, text: string): boolean {
  return compile(pattern).test(text);
}

export function matchesWhole(pattern: string, text: string): boolean {
  return compile(pattern).testExact(text);
}
