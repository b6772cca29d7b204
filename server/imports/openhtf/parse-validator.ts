/** OpenHTF writes a limit only as the text that describes it. */
import type { Json } from "../../../core/format/json.ts";
import type { Operator } from "../../../core/format/measurement.ts";
import { parseDecimal } from "../../../core/format/spelling.ts";
import { addExactly, percentOf } from "../../../core/limits/decimal.ts";

export interface ParsedLimit {
  operator?: Operator;
  expected_value?: Json;
  expression?: string;
  is_decisive?: false;
}

const LONGEST_PARSED = 10_000;
const EVERY_POINT = /^All values pass: /;
const WITHIN = /^'x' is within (\S+?)(%?) of (\S+?)\.?(?: Marginal: (\S+)% of \S+)?$/;
/** Anchored, with every special character escaped: how equality with a text is written. */
const LITERAL_PATTERN = /^\^((?:\\[^A-Za-z0-9]|[^\\.^$*+?()[\]{}|])*)\$$/;
const MARGINAL = "Marginal:";

function pythonValue(text: string): Json {
  if (text === "True" || text === "False") return text === "True";
  // A double would round it.
  if (/^-?\d{16,}$/.test(text)) return text;
  return parseDecimal(text) ?? text;
}

function bound(operator: Operator, term: string): ParsedLimit[] | undefined {
  const isMarginal = term.startsWith(MARGINAL);
  const spelling = isMarginal ? term.slice(MARGINAL.length) : term;
  if (/^(-?inf|None)$/.test(spelling)) return [];
  if (parseDecimal(spelling) === undefined) return undefined;
  return [{ operator, expected_value: pythonValue(spelling), ...(isMarginal && { is_decisive: false }) }];
}

/** `5 <= Marginal:9 <= x <= Marginal:11 <= 17`, or any part of it around the `x`. */
function range(text: string): ParsedLimit[] | undefined {
  const terms = text.split(" <= ");
  const subject = terms.indexOf("x");
  if (subject === -1) return undefined;
  const bounds = terms.map((term, index) => (index === subject ? [] : bound(index < subject ? ">=" : "<=", term)));
  return bounds.every((each) => each !== undefined) ? bounds.flat() : undefined;
}

function within(text: string): ParsedLimit[] | undefined {
  const [, size = "", percent, middle = "", marginalPercent = ""] = WITHIN.exec(text) ?? [];
  const [tolerance, nominal, marginal] = [size, middle, marginalPercent].map(parseDecimal);
  if (tolerance === undefined || nominal === undefined) return undefined;
  const around = (reach: number): ParsedLimit[] => [
    { operator: ">=", expected_value: addExactly(nominal, -reach) },
    { operator: "<=", expected_value: addExactly(nominal, reach) },
  ];
  const share = (part: number) => Math.abs(percentOf(nominal, part));
  const inner = marginal ? around(share(marginal)).map((limit): ParsedLimit => ({ ...limit, is_decisive: false })) : [];
  return [...around(percent ? share(tolerance) : tolerance), ...inner];
}

function equality(text: string): ParsedLimit[] | undefined {
  const expected = (/^x == (.+)$/s.exec(text) ?? /^'x' is equal to '(.*)'$/s.exec(text))?.[1];
  // Python's spelling of a list or a dict stays as text.
  if (expected === undefined || /^[[({]/.test(expected)) return undefined;
  return [{ operator: "==", expected_value: pythonValue(expected) }];
}

function pattern(text: string): ParsedLimit[] | undefined {
  const source = /^'x' matches \/(.*)\/$/s.exec(text)?.[1];
  if (source === undefined) return undefined;
  const literal = LITERAL_PATTERN.exec(source)?.[1]?.replace(/\\(.)/gs, "$1");
  return [
    literal === undefined
      ? { operator: "matches", expected_value: source }
      : { operator: "==", expected_value: literal },
  ];
}

/** The limits that a validator's text states, each with that text. An unknown form is kept as text alone. */
export function parseValidator(written: string): ParsedLimit[] {
  // An address changes with every process, and would make each run's limit a different one.
  const expression = written.replace(/ at 0x[0-9a-f]+>/gi, ">");
  const text = expression.length > LONGEST_PARSED ? "" : expression.replace(EVERY_POINT, "");
  const limits = pattern(text) ?? equality(text) ?? within(text) ?? range(text);
  if (!limits?.length) return [{ expression }];
  return limits.map((limit) => (limit.is_decisive === false ? limit : { ...limit, expression }));
}
