/** Filters written as data, which can cross from a phase to a plug's process, and from Python. */
import { suggestWord } from "../../../core/format/nearest-word.ts";
import { misuse } from "../device-error.ts";
import { and, nand, nor, not, or, xnor, xor } from "./filters.ts";

export type Pattern =
  | string
  | number
  | bigint
  | boolean
  | null
  | Uint8Array
  | readonly Pattern[]
  | { readonly [fieldOrOperator: string]: Pattern };

type Test = (message: unknown) => boolean;

const MAX_DEPTH = 50;
const COMBINATORS = { $and: and, $or: or, $nand: nand, $nor: nor, $xor: xor, $xnor: xnor };
const OPERATORS = [...Object.keys(COMBINATORS), "$not", "$prefix", "$matches"];

const isNumeric = (value: unknown) => typeof value === "number" || typeof value === "bigint";
const isTextOrBytes = (value: unknown) => typeof value === "string" || value instanceof Uint8Array;

function operatorTest(operator: string, operand: Pattern, depth: number): Test {
  if (operator === "$not") return not(compile(operand, depth));
  if (operator === "$prefix" && isTextOrBytes(operand)) {
    const prefix = Buffer.from(operand);
    return (message) => isTextOrBytes(message) && prefix.equals(Buffer.from(message).subarray(0, prefix.length));
  }
  if (operator === "$matches" && typeof operand === "string") {
    const expression = new RegExp(operand);
    return (message) => typeof message === "string" && expression.test(message);
  }
  if (Object.hasOwn(COMBINATORS, operator) && Array.isArray(operand)) {
    return COMBINATORS[operator as keyof typeof COMBINATORS](...operand.map((item) => compile(item, depth)));
  }
  if (!OPERATORS.includes(operator)) throw misuse(`A pattern has no ${operator}.`, suggestWord(operator, OPERATORS));
  throw misuse(`${operator} takes ${Object.hasOwn(COMBINATORS, operator) ? "a list of patterns" : "text"}.`);
}

function fieldTest(field: string, pattern: Pattern, depth: number): Test {
  const test = compile(pattern, depth);
  return (message) => typeof message === "object" && message !== null && test(Reflect.get(message, field));
}

function compile(pattern: Pattern, depth: number): Test {
  if (depth > MAX_DEPTH) throw misuse(`A pattern may nest ${MAX_DEPTH} deep.`);
  if (pattern instanceof Uint8Array)
    return (message) => message instanceof Uint8Array && !Buffer.compare(pattern, message);
  // Python's integers arrive as numbers, and a 64-bit field decodes to a bigint.
  if (isNumeric(pattern)) return (message) => isNumeric(message) && message >= pattern && message <= pattern;
  if (typeof pattern !== "object" || pattern === null) return (message) => message === pattern;
  const tests = Object.entries(pattern).map(([key, inner]) =>
    (key.startsWith("$") ? operatorTest : fieldTest)(key, inner, depth + 1),
  );
  if (Array.isArray(pattern))
    return and((message) => Array.isArray(message) && message.length === tests.length, ...tests);
  // This is also what becomes of a RegExp on its way to a plug.
  if (tests.length === 0) throw misuse("An empty pattern would match anything.", 'For text, write {$matches: "^OK"}.');
  return and(...tests);
}

/** A value matches its equal, and an object any message that has its fields. See docs/devices.md for the operators. */
export function matching(pattern: Pattern): Test {
  return compile(pattern, 0);
}
