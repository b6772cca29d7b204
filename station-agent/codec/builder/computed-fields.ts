import { Codec } from "../codec.ts";
import { byteLengthNode, checksumNode, countNode, type Forced } from "../wire/computed.ts";
import type { Endian } from "../wire/integers.ts";
import { type CrcModel, type CrcName, crcFunction, crcModel } from "./crc.ts";
import { integer, u8 } from "./numbers.ts";

/** Left out in encoding, it is computed. A number must be the right one; `wrong` and `forced(n)` need not be. */
export type ComputedCodec = Codec<number, number | Forced | undefined>;

/**
 * The bytes that a later field of the record takes, plus `adjust`. That field is held to this length in decoding,
 * so `toEnd` and `trailing` work inside it.
 */
export function lengthOf(raw: Codec<number>, field: string, { adjust = 0 }: { adjust?: number } = {}): ComputedCodec {
  return new Codec(byteLengthNode(raw.node, field, adjust));
}

/** The number of items in a later array, which names this field as its length. */
export function countOf(raw: Codec<number>, path: string): ComputedCodec {
  return new Codec(countNode(raw.node, path));
}

export interface ChecksumOptions {
  /** The earlier field at which the covered bytes begin. Default: the first of the record. */
  from?: string;
  /** Refuse a wrong one in decoding. Default true. */
  verify?: boolean;
  /** The type's name in dumps. */
  label?: string;
}

/** Any function of the record's bytes up to this field. */
export function checksum(raw: Codec<number>, compute: (bytes: Buffer) => number, options: ChecksumOptions = {}) {
  const { from, verify = true, label = "checksum" } = options;
  return new Codec(checksumNode(raw.node, { label, compute, from, verify })) as ComputedCodec;
}

/** `endian` is the order of its bytes on the wire: `big` by default, but `little` for `crc-16/modbus`. */
export function crc(model: CrcName | CrcModel, options: ChecksumOptions & { endian?: Endian } = {}): ComputedCodec {
  const compute = crcFunction(model);
  const { width } = crcModel(model);
  const { endian = model === "crc-16/modbus" ? "little" : "big" } = options;
  const label = typeof model === "string" ? model : `crc-${width}`;
  return checksum(integer(width / 8, { endian }), compute, { label, ...options });
}

export function xor8(options: ChecksumOptions = {}): ComputedCodec {
  return checksum(u8, (bytes) => bytes.reduce((sum, byte) => sum ^ byte, 0), { label: "xor8", ...options });
}

/** The low byte of the sum. */
export function sum8(options: ChecksumOptions = {}): ComputedCodec {
  return checksum(u8, (bytes) => bytes.reduce((sum, byte) => (sum + byte) & 0xff, 0), { label: "sum8", ...options });
}
