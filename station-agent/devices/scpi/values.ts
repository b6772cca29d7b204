/** Numbers, strings and blocks as SCPI writes them. */
import { parseDecimal } from "../../../core/format/spelling.ts";
import { DeviceError, misuse } from "../device-error.ts";

const WORDS = new Map([
  ["inf", Number.POSITIVE_INFINITY],
  ["+inf", Number.POSITIVE_INFINITY],
  ["ninf", Number.NEGATIVE_INFINITY],
  ["-inf", Number.NEGATIVE_INFINITY],
  ["nan", Number.NaN],
]);
/** 9.9E37 means infinity and 9.91E37 no number. Both drift as 32-bit floats, and some makers send 1E38. */
const OVERLOAD_FROM = 9.89e37;
const NOT_A_NUMBER = 9.91e37;

export type OverloadRule = "nan" | "infinity";

export function isOverload(value: number): boolean {
  return !(Math.abs(value) < OVERLOAD_FROM);
}

/** NaN is the default because it survives arithmetic: 1 / Infinity is a fine-looking 0. */
export function withoutOverload(value: number, rule: OverloadRule): number {
  if (!isOverload(value)) return value;
  const isNoNumber = Math.abs(Math.abs(value) / NOT_A_NUMBER - 1) < 1e-4;
  return rule === "nan" || isNoNumber ? Number.NaN : value * Number.POSITIVE_INFINITY;
}

/** Decimal, `#HFF`, `#Q77` or `#B11`. Undefined for anything else, an empty reply above all, which `Number` takes for 0. */
export function parseScpiNumber(text: string): number | undefined {
  const word = text.trim().toLowerCase();
  if (/^#(h[0-9a-f]+|q[0-7]+|b[01]+)$/.test(word))
    return Number(word.replace("#h", "0x").replace("#q", "0o").replace("#", "0"));
  return parseDecimal(word) ?? WORDS.get(word);
}

/** Rewrites each overload among the numbers of an answer. Quoted strings stay as they are. */
export function replaceOverloads(text: string, replace: (overload: number) => string): string {
  return text.replace(/"[^"]*"|(?<![\w.])[+-]?\d[\d.]{0,40}e\+?0*3[5-9](?!\w)/gi, (field) => {
    const value = parseScpiNumber(field);
    return value !== undefined && isOverload(value) ? replace(value) : field;
  });
}

/** Splits at each of `separators` that is outside quotes. */
export function splitOutsideQuotes(text: string, separators: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let quote = "";
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    if (quote) quote = character === quote ? "" : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (separators.includes(character)) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}

/** Text as a SCPI string, so that its quotes and semicolons stay text. */
export function quoteScpi(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

export function unquoteScpi(field: string): string {
  const [, quote, inside = ""] = field.trim().match(/^(["'])(.*)\1$/s) ?? [];
  return quote ? inside.replaceAll(quote + quote, quote) : field.trim();
}

export function encodeBlock(data: Uint8Array): Buffer {
  const length = String(data.length);
  return Buffer.concat([Buffer.from(`#${length.length}${length}`), data]);
}

const SAMPLE_TYPES = {
  i8: { size: 1, getter: "getInt8" },
  u8: { size: 1, getter: "getUint8" },
  i16: { size: 2, getter: "getInt16" },
  u16: { size: 2, getter: "getUint16" },
  i32: { size: 4, getter: "getInt32" },
  u32: { size: 4, getter: "getUint32" },
  f32: { size: 4, getter: "getFloat32" },
  f64: { size: 8, getter: "getFloat64" },
} as const;

export interface SampleFormat {
  /** Default `f32`. */
  type?: keyof typeof SAMPLE_TYPES;
  /** Default `big`, which is `FORM:BORD NORM`. `little` is `SWAP`. */
  endian?: "big" | "little";
}

/** Checks the format at once, and gives the function that reads a block of such samples. */
export function sampleReader({ type = "f32", endian = "big" }: SampleFormat): (block: Buffer) => number[] {
  if (!Object.hasOwn(SAMPLE_TYPES, type))
    throw misuse(`"type" must be one of ${Object.keys(SAMPLE_TYPES).join(", ")}.`);
  if (endian !== "big" && endian !== "little") throw misuse('"endian" must be big or little.');
  const { size, getter } = SAMPLE_TYPES[type];
  return (block) => {
    if (block.length % size !== 0) {
      throw new DeviceError("bad_reply", `A block of ${block.length} bytes is no whole number of ${type} samples.`);
    }
    const view = new DataView(block.buffer, block.byteOffset, block.length);
    return Array.from({ length: block.length / size }, (_, index) => view[getter](index * size, endian === "little"));
  };
}
