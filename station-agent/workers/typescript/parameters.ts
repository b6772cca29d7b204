import { WRAPPED } from "../../sdk/retry.ts";

export interface Parameter {
  /** Absent where it is destructured. */
  name?: string;
  /** The keys of a destructured object. */
  keys?: string[];
  rest?: boolean;
}

/** Comments, strings, `...`, words, and then single characters. Types are gone by now: this reads compiled code. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|\.\.\.|=>|[\p{ID_Continue}$]+|\S/gu;
const OPENING = ["(", "[", "{"];
const CLOSING = [")", "]", "}"];

/** The parameters of a function, read from its source. */
export function parametersOf(callable: object): Parameter[] {
  if (WRAPPED in callable) return parametersOf(callable[WRAPPED] as object);
  const tokens = (Function.prototype.toString.call(callable).match(TOKEN) ?? []).filter(
    (token) => !/^\/[/*]/.test(token),
  );
  const start = tokens.findIndex((token) => token === "(" || token === "=>");
  if (tokens[start] === "=>") return [{ name: tokens[start - 1] }];
  return itemsIn(tokens.slice(start)).map(parameterOf);
}

function parameterOf(tokens: string[]): Parameter {
  const [first, second] = tokens;
  if (first === "...") return { name: second, rest: true };
  if (first === "[") return {};
  if (first !== "{") return { name: first };
  const keys = itemsIn(tokens).map(([key = ""]) => key);
  return { keys: keys.filter((key) => key !== "..." && key !== "[").map((key) => key.replace(/^["']|["']$/g, "")) };
}

/** The comma-separated items inside the bracket that `tokens` starts with. */
function itemsIn(tokens: string[]): string[][] {
  const items: string[][] = [[]];
  let depth = 0;
  for (const token of tokens.slice(1)) {
    if (OPENING.includes(token)) depth += 1;
    if (CLOSING.includes(token)) depth -= 1;
    if (depth < 0) break;
    if (token === "," && depth === 0) items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}
