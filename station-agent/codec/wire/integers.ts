import { expected } from "./fault.ts";
import type { Node, Read, Write } from "./node.ts";
import type { Writer } from "./writer.ts";

export type Endian = "big" | "little";

export interface Range<Value> {
  min: Value;
  max: Value;
}

/** The widest integer that a `number` holds exactly. */
export const SAFE_BITS = 53;

export function rangeOf(bits: number, signed: boolean): Range<number> {
  return signed ? { min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 } : { min: 0, max: 2 ** bits - 1 };
}

export function bigRangeOf(bits: number, signed: boolean): Range<bigint> {
  const span = 1n << BigInt(signed ? bits - 1 : bits);
  return { min: signed ? -span : 0n, max: span - 1n };
}

export function checkedInteger(value: unknown, min: number, max: number): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return value as number;
  return fromBigInteger(value, min, max);
}

function fromBigInteger(value: unknown, min: number, max: number): number {
  if (typeof value === "bigint" && value >= min && value <= max) return Number(value);
  throw expected(`a whole number from ${min} to ${max}`, value);
}

/** A `number` beyond 2^53 is refused, since it may already have been rounded. */
export function checkedBigInteger(value: unknown, { min, max }: Range<bigint>, output: Writer): bigint {
  const decimal = output.json && typeof value === "string" && /^-?\d{1,40}$/.test(value);
  const big = decimal || Number.isSafeInteger(value) ? BigInt(value as string | number) : value;
  if (typeof big === "bigint" && big >= min && big <= max) return big;
  const form = output.json ? "a string" : "a bigint";
  throw expected(`a whole number from ${min} to ${max} (as ${form} beyond 2^53)`, value);
}

type Get = (bytes: Buffer, at: number) => number;

// Spelt out for the common widths: Buffer's own methods check again what the cursor has checked.
const get8: Get = (bytes, at) => bytes[at] as number;
const get16be: Get = (bytes, at) => ((bytes[at] as number) << 8) | (bytes[at + 1] as number);
const get16le: Get = (bytes, at) => ((bytes[at + 1] as number) << 8) | (bytes[at] as number);
export const get32be: Get = (bytes, at) => (get16be(bytes, at) << 16) | get16be(bytes, at + 2);
export const get32le: Get = (bytes, at) => (get16le(bytes, at + 2) << 16) | get16le(bytes, at);

function readerOf(size: number, signed: boolean, little: boolean): Read {
  if (size === 1 || size === 2 || size === 4) {
    const get = size === 1 ? get8 : size === 2 ? (little ? get16le : get16be) : little ? get32le : get32be;
    const spare = 32 - size * 8;
    if (signed) return (input) => (get(input.bytes, input.take(size)) << spare) >> spare;
    return (input) => get(input.bytes, input.take(size)) >>> 0;
  }
  const method = `read${signed ? "Int" : "UInt"}${little ? "LE" : "BE"}` as const;
  return (input) => input.bytes[method](input.take(size), size);
}

function writeWord(output: Writer, value: unknown, size: number, min: number, max: number, little: boolean): void {
  const checked = checkedInteger(value, min, max);
  const at = output.take(size);
  if (size === 1) output.view.setInt8(at, checked);
  else if (size === 2) output.view.setInt16(at, checked, little);
  else output.view.setInt32(at, checked, little);
}

function writerOf(size: number, signed: boolean, little: boolean): Write {
  const { min, max } = rangeOf(size * 8, signed);
  // One call that holds all the work, since V8 inlines only the first few fields of a record.
  if (size === 1 || size === 2 || size === 4)
    return (output, value) => writeWord(output, value, size, min, max, little);
  const method = `write${signed ? "Int" : "UInt"}${little ? "LE" : "BE"}` as const;
  return (output, value) => {
    const at = output.take(size);
    output.bytes[method](checkedInteger(value, min, max), at, size);
  };
}

function labelOf(size: number, signed: boolean, endian: Endian): string {
  return `${signed ? "i" : "u"}${size * 8}${size === 1 ? "" : endian === "little" ? "le" : "be"}`;
}

/** One to six bytes, as a `number`. */
export function integerNode(size: number, signed: boolean, endian: Endian): Node {
  return {
    label: labelOf(size, signed, endian),
    signedBits: signed ? size * 8 : undefined,
    size,
    read: readerOf(size, signed, endian === "little"),
    write: writerOf(size, signed, endian === "little"),
  };
}

/** Any number of bytes, as a `bigint`. */
export function bigIntegerNode(size: number, signed: boolean, endian: Endian): Node {
  const range = bigRangeOf(size * 8, signed);
  const offsetOf = (significance: number): number => (endian === "little" ? significance : size - 1 - significance);
  return {
    label: labelOf(size, signed, endian),
    signedBits: signed ? size * 8 : undefined,
    size,
    read(input) {
      const at = input.take(size);
      let value = 0n;
      if (size === 8) value = endian === "little" ? input.bytes.readBigUInt64LE(at) : input.bytes.readBigUInt64BE(at);
      else for (let n = size - 1; n >= 0; n--) value = (value << 8n) | BigInt(get8(input.bytes, at + offsetOf(n)));
      return signed ? BigInt.asIntN(size * 8, value) : value;
    },
    write(output, value) {
      const checked = checkedBigInteger(value, range, output);
      const at = output.take(size);
      let rest = checked;
      for (let n = 0; n < size; n++, rest >>= 8n) output.bytes[at + offsetOf(n)] = Number(rest & 0xffn);
      return checked === value ? undefined : checked;
    },
  };
}

/** Any byte but zero is true. */
export const BOOLEAN: Node = {
  label: "bool",
  size: 1,
  read: (input) => input.bytes[input.take(1)] !== 0,
  write(output, value) {
    if (typeof value !== "boolean") throw expected("true or false", value);
    output.byte(value ? 1 : 0);
  },
};
