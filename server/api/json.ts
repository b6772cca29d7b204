import { LIMITS } from "../../core/api/limits.ts";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { storable } from "../database/storable.ts";

/** Text in which `JSON.parse` might round a whole number, or overflow. */
const MAY_LOSE_A_NUMBER = /[:,[]\s*-?\d{16,}\s*[,\]}]|\d[eE]\+?\d{3,}\s*[,\]}]/;
const MAY_BE_UNSTORABLE = /\\u(0000|d[89a-f])/i;
const ODD_TOKEN = /"|-?Infinity|NaN|-?\d[\d.]*(?:[eE][+-]?\d+)?/g;

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = Buffer.from('"\\[]{}');

/** Where the string that opens at `start` closes. */
function closingQuote(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at;
    if (code === BACKSLASH) at++;
  }
  return text.length;
}

/** Before parsing, since everything that later walks the value recurses. */
function checkDepth(text: string): void {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = closingQuote(text, at);
    else if (code === CLOSE_LIST || code === CLOSE_MAP) depth--;
    else if ((code === OPEN_LIST || code === OPEN_MAP) && ++depth > LIMITS.jsonDepth) {
      throw new JiglineError("invalid_argument", `The JSON is nested beyond the limit of ${LIMITS.jsonDepth} levels.`);
    }
  }
}

function asText(token: string): string | undefined {
  const value = Number(token);
  if (/^-?\d{16,}$/.test(token)) return String(value) === token ? undefined : token;
  return Number.isFinite(value) || (Number.isNaN(value) && token !== "NaN") ? undefined : String(value);
}

/** Puts quotes round Python's bare NaN and Infinity, and round whole numbers that would not read back digit for digit. */
function quoteOddNumbers(text: string): string {
  const tokens = new RegExp(ODD_TOKEN);
  let result = "";
  let copied = 0;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    if (match[0] === '"') tokens.lastIndex = closingQuote(text, match.index) + 1;
    const replacement = match[0] === '"' ? undefined : asText(match[0]);
    if (replacement === undefined) continue;
    result += `${text.slice(copied, match.index)}"${replacement}"`;
    copied = tokens.lastIndex;
  }
  return result + text.slice(copied);
}

function parseKeepingNumbers(text: string): unknown {
  try {
    if (!MAY_LOSE_A_NUMBER.test(text)) return JSON.parse(text);
  } catch {
    // It may only have a bare NaN in it.
  }
  return JSON.parse(quoteOddNumbers(text));
}

/** JSON as senders really write it, read so that no number is changed and all of it can be stored. */
export function parseJson(source: string, what = "The body"): unknown {
  const text = source.startsWith("\uFEFF") ? source.slice(1) : source;
  checkDepth(text);
  try {
    const value = parseKeepingNumbers(text);
    return MAY_BE_UNSTORABLE.test(text) ? storable(value) : value;
  } catch (error) {
    throw new JiglineError("invalid_argument", `${what} is not valid JSON: ${messageOf(error)}.`);
  }
}
