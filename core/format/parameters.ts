import { JiglineError } from "../errors/error.ts";
import { type Json, type JsonObject, mapValues, own } from "./json.ts";
import { suggestWord } from "./nearest-word.ts";
import { parseBoolean } from "./scalar-schemas.ts";
import { asText, parseDecimal, plain } from "./spelling.ts";

function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const kindOf = (value: Json | undefined) => (Array.isArray(value) ? "list" : value === null ? "null" : typeof value);

function readLike(initial: Json, given: unknown): Json | undefined {
  const text = asText(given);
  if (typeof text !== "string") return plain(given);
  if (typeof initial === "string") return text;
  if (typeof initial === "number") return parseDecimal(text);
  if (typeof initial === "boolean") return parseBoolean(text);
  if (initial !== null) return parseJson(text);
  // With no default to go by, `1.10` and `007` stay text, since a number would not give them back.
  const parsed = parseJson(text);
  return parsed === undefined || (typeof parsed === "number" && String(parsed) !== text) ? text : parsed;
}

const KIND_WORDS: Record<string, string> = {
  string: "text",
  boolean: "true or false",
  list: "a JSON list",
  object: "a JSON object",
};

/** An override takes the type of the default, so that `--param lot=007` stays text and `--param volts=5` is a number. */
function override(key: string, initial: Json, given: unknown, argument: string): Json {
  const value = readLike(initial, given);
  if (value !== undefined && (initial === null || kindOf(value) === kindOf(initial))) return value;
  const constraint = KIND_WORDS[kindOf(initial)] ?? "a number";
  throw new JiglineError("invalid_argument", `The parameter "${key}" must be ${constraint}, as its default is.`, {
    argument,
    constraint,
  });
}

/**
 * The procedure's defaults, then the station's settings, then each `KEY=VALUE`. A station serves several procedures,
 * so its settings may hold other keys. A flag may not.
 */
export function resolveParameters(
  defaults: JsonObject,
  station: Record<string, unknown> = {},
  flags: readonly string[] = [],
): JsonObject {
  const values = mapValues(defaults, (initial, key) => {
    const given = own(station, key);
    return given == null ? initial : override(key, initial, given, "parameters");
  });
  for (const flag of flags) {
    const [, key, text] = /^([^=]+)=(.*)$/s.exec(flag) ?? [];
    if (key === undefined)
      throw new JiglineError("invalid_argument", `--param takes KEY=VALUE, not "${flag}".`, { argument: "--param" });
    const initial = own(defaults, key);
    if (initial === undefined) {
      const suggestion = suggestWord(key, Object.keys(defaults)) ?? 'Declare it under "parameters".';
      throw new JiglineError("invalid_argument", `The procedure has no parameter "${key}".`, {
        argument: "--param",
        suggestion,
      });
    }
    values[key] = override(key, initial, text, "--param");
  }
  return values;
}
