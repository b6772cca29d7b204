import { Codec } from "../codec.ts";
import { bigBitFieldNode, bitFieldNode, packedNode } from "../wire/bits.ts";
import { definitionError, expected } from "../wire/fault.ts";
import { type Endian, SAFE_BITS } from "../wire/integers.ts";
import { requireWhole } from "../wire/node.ts";
import { recordNode } from "../wire/record.ts";
import type { BigCodec } from "./numbers.ts";
import { type InputOf, membersOf, type Shape, type ValueOf } from "./records.ts";

/** Up to 53 bits of a `bitStruct`. */
export function bitField(bits: number, { signed = false }: { signed?: boolean } = {}): Codec<number> {
  requireWhole("A bit field's width", bits, 1, SAFE_BITS);
  return new Codec(bitFieldNode(bits, signed));
}

/** Up to 128 bits of a `bitStruct`, as a `bigint`. */
export function bigBitField(bits: number, { signed = false }: { signed?: boolean } = {}): BigCodec {
  requireWhole("A big bit field's width", bits, 1, 128);
  return new Codec(bigBitFieldNode(bits, signed));
}

export const nibble = bitField(4);

/** One bit of a `bitStruct`. */
export const flag = bitField(1).map<boolean>({
  label: "flag",
  decode: (bit) => bit === 1,
  encode(value) {
    if (typeof value !== "boolean") throw expected("true or false", value);
    return Number(value);
  },
});

/**
 * Bit fields that fill whole bytes, from the top bit of the first byte down. With `endian: "little"` they fill
 * from the lowest bit up, as C compilers lay them out on little-endian chips.
 */
export function bitStruct<S extends Shape>(shape: S, { endian = "big" }: { endian?: Endian } = {}) {
  const members = membersOf(shape);
  const stray = members.find(({ node }) => node.bits === undefined && node.size !== 0);
  if (stray) throw definitionError(`"${stray.name}" in a bitStruct is no bit type.`, "Use flag, nibble or bitField().");
  const bits = members.reduce((sum, { node }) => sum + (node.bits ?? 0), 0);
  if (bits % 8 !== 0) {
    throw definitionError(
      `A bitStruct has ${bits} bits, which are no whole bytes.`,
      `Add paddingBits(${8 - (bits % 8)}).`,
    );
  }
  return new Codec<ValueOf<S>, InputOf<S>>(packedNode(recordNode("bits", members), bits, endian));
}
