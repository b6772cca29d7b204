import { deflateSync } from "node:zlib";
import { isJiglineError, JiglineError } from "../../../core/errors/error.ts";
import type { Codec } from "../codec.ts";
import { CodecError } from "../wire/codec-error.ts";
import { asFault, definitionError, expected, within } from "../wire/fault.ts";
import { asBuffer } from "../wire/message.ts";
import { decodeText, encodeText, encodingNamed } from "../wire/text.ts";
import { inflated } from "./compression.ts";
import { type BinpackLimits, beyondLimit, damaged } from "./layout.ts";
import { parsePythonJson, pythonJson } from "./python-json.ts";

export interface BinpackField<Value = unknown, Input = Value> {
  encode(value: Input): Uint8Array;
  decode(bytes: Buffer): Value;
  /** Written on closing, if the field was not set. */
  readonly fallback?: Input;
  readonly compression?: "zlib" | "bz2";
}

export type BinpackFields = Record<string, BinpackField>;
export type FieldValue<Field extends BinpackField> = ReturnType<Field["decode"]>;
export type FieldInput<Field extends BinpackField> = Parameters<Field["encode"]>[0];

export interface FieldOptions<Input> {
  default?: Input;
}

/** A string is stored as UTF-8. */
export function bytes(options: FieldOptions<Uint8Array | string> = {}): BinpackField<Buffer, Uint8Array | string> {
  return {
    fallback: options.default,
    decode: (stored) => stored,
    encode(value) {
      if (value instanceof Uint8Array) return value;
      if (typeof value === "string") return encodeText(value, "utf8");
      throw expected("bytes or a string", value);
    },
  };
}

export function string(options: FieldOptions<string> & { encoding?: BufferEncoding } = {}): BinpackField<string> {
  const encoding = encodingNamed(options.encoding);
  return {
    fallback: options.default,
    decode: (stored) => decodeText(stored, 0, stored.length, encoding),
    encode(value) {
      if (typeof value !== "string") throw expected("a string", value);
      return encodeText(value, encoding);
    },
  };
}

/** Written as Python writes it. `Value` is taken on trust: check what you read from a file that is not your own. */
export function json<Value = unknown>(options: FieldOptions<Value> = {}): BinpackField<Value> {
  return {
    fallback: options.default,
    decode: (stored) => parsePythonJson(decodeText(stored, 0, stored.length, "utf8")) as Value,
    encode: (value) => Buffer.from(pythonJson(value)),
  };
}

/** A Python pickle, as its raw bytes. Loading one would run whatever code it names. */
export function pickle(options: FieldOptions<Uint8Array> = {}): BinpackField<Buffer, Uint8Array> {
  return { ...bytes(), fallback: options.default };
}

/** One message of any codec. */
export function message<Value, Input>(codec: Codec<Value, Input>, options: FieldOptions<Input> = {}) {
  const field: BinpackField<Value, Input> = {
    fallback: options.default,
    decode: (stored) => codec.parse(stored),
    encode: (value) => codec.encode(value),
  };
  return field;
}

/** Reading takes zlib and bz2 alike. Only zlib is written, so a field declared as `bz2` can only be read. */
export function compressed<Value, Input>(field: BinpackField<Value, Input>, method: "zlib" | "bz2" = "zlib") {
  if (method !== "zlib" && method !== "bz2") throw definitionError(`There is no compression "${method}".`, "Use zlib.");
  if (field.compression) throw definitionError("A binpack field is compressed twice.", "Compress it once.");
  return { ...field, compression: method } as BinpackField<Value, Input>;
}

export function requireWritable(name: string, field: BinpackField): void {
  if (field.compression !== "bz2") return;
  throw definitionError(`The field "${name}" is bz2, which can be read but not written.`, "Declare it as zlib.");
}

/** The bytes to store. With no value, those of the field's default. */
export function storedBytes(name: string, field: BinpackField, value: unknown): Buffer {
  requireWritable(name, field);
  try {
    const chosen = value === undefined ? field.fallback : value;
    if (chosen === undefined) throw expected("one, as the field has no default", undefined);
    const plain = field.encode(chosen);
    return field.compression ? deflateSync(plain) : asBuffer(plain);
  } catch (error) {
    throw new CodecError(within(name, error, "invalid_value"));
  }
}

export function storedValue(name: string, field: BinpackField, stored: Buffer, limits: BinpackLimits): unknown {
  requireHoldable(name, stored.length, limits);
  try {
    return field.decode(field.compression ? inflated(stored, limits.maxFieldBytes, `the field "${name}"`) : stored);
  } catch (error) {
    throw unreadable(name, error);
  }
}

export function requireHoldable(name: string, length: number, limits: BinpackLimits): void {
  if (length > limits.maxFieldBytes) throw beyondLimit(`The field "${name}"`, limits.maxFieldBytes);
}

export function unreadable(name: string, error: unknown): Error {
  if (isJiglineError(error, "too_large") || isJiglineError(error, "invalid_container")) return error;
  return damaged(`The field "${name}" cannot be read: ${asFault(error, "invalid_bytes").reason}.`, error);
}

export function fieldNamed(fields: BinpackFields, name: string): BinpackField {
  if (Object.hasOwn(fields, name)) return fields[name] as BinpackField;
  throw new JiglineError("invalid_argument", `The container has no field "${name}".`, {
    argument: name,
    suggestion: `Its fields are ${Object.keys(fields).join(", ")}.`,
  });
}
