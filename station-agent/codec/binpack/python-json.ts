import { randomUUID } from "node:crypto";
import { isMap } from "../../../core/format/json.ts";
import { expected, invalidValue } from "../wire/fault.ts";

const DEEPEST = 500;

function quoted(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Python turns to an exponent below 1e-4 and from 1e16 on, and gives it at least two digits. */
function numeral(value: number): string {
  if (Object.is(value, -0)) return "-0.0";
  if (!Number.isFinite(value) || Number.isSafeInteger(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** What Python's `json.dumps` writes by default: spaces after `,` and `:`, only ASCII, and bare NaN. */
export function pythonJson(value: unknown, depth = 0): string {
  if (depth > DEEPEST) throw invalidValue(`it contains itself, or is nested beyond ${DEEPEST} levels`);
  if (typeof value === "string") return quoted(value);
  if (typeof value === "number") return numeral(value);
  if (value === null || typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (Array.isArray(value)) return `[${Array.from(value, (item) => pythonJson(item, depth + 1)).join(", ")}]`;
  if (!isMap(value)) throw expected("a JSON value", value);
  if (typeof value.toJSON === "function") return pythonJson(value.toJSON(), depth + 1);
  if (Symbol.iterator in value) throw expected("a JSON value", value);
  const present = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${present.map(([key, item]) => `${quoted(key)}: ${pythonJson(item, depth + 1)}`).join(", ")}}`;
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|-?\d[\d.eE+-]*/g;

/** JSON, with Python's NaN and Infinity. An integer beyond 2^53 becomes a `bigint` instead of being rounded. */
export function parsePythonJson(text: string): unknown {
  if (!/NaN|Infinity|(?<![.\d])\d{16}/.test(text)) return JSON.parse(text);
  const mark = randomUUID();
  const isBig = (token: string): boolean => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?[NI]/.test(token) || isBig(token) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_, value) => {
    if (typeof value !== "string" || !value.startsWith(mark)) return value;
    const token = value.slice(mark.length);
    return isBig(token) ? BigInt(token) : Number(token);
  });
}
