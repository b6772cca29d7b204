import { Codec } from "../codec.ts";
import { float32Node, float64Node } from "../wire/floats.ts";
import { BOOLEAN, bigIntegerNode, type Endian, integerNode, SAFE_BITS } from "../wire/integers.ts";
import { requireWhole } from "../wire/node.ts";
import { bigVarintNode, varintNode } from "../wire/varints.ts";

export interface IntegerOptions {
  signed?: boolean;
  /** Default `big`. */
  endian?: Endian;
}

export type BigCodec = Codec<bigint, bigint | number>;

/** An integer of one to six bytes. */
export function integer(size: number, { signed = false, endian = "big" }: IntegerOptions = {}): Codec<number> {
  requireWhole("An integer's size in bytes", size, 1, 6);
  return new Codec(integerNode(size, signed, endian));
}

/** An integer of up to 16 bytes, as a `bigint`. */
export function bigInteger(size: number, { signed = false, endian = "big" }: IntegerOptions = {}): BigCodec {
  requireWhole("A big integer's size in bytes", size, 1, 16);
  return new Codec(bigIntegerNode(size, signed, endian));
}

const LITTLE = { endian: "little" } as const;
const SIGNED = { signed: true };
const SIGNED_LITTLE = { ...SIGNED, ...LITTLE };

export const u8 = integer(1);
export const i8 = integer(1, SIGNED);
export const u16be = integer(2);
export const u16le = integer(2, LITTLE);
export const i16be = integer(2, SIGNED);
export const i16le = integer(2, SIGNED_LITTLE);
export const u24be = integer(3);
export const u24le = integer(3, LITTLE);
export const i24be = integer(3, SIGNED);
export const i24le = integer(3, SIGNED_LITTLE);
export const u32be = integer(4);
export const u32le = integer(4, LITTLE);
export const i32be = integer(4, SIGNED);
export const i32le = integer(4, SIGNED_LITTLE);
export const u64be = bigInteger(8);
export const u64le = bigInteger(8, LITTLE);
export const i64be = bigInteger(8, SIGNED);
export const i64le = bigInteger(8, SIGNED_LITTLE);

export const f32be = new Codec<number>(float32Node("big"));
export const f32le = new Codec<number>(float32Node("little"));
export const f64be = new Codec<number>(float64Node("big"));
export const f64le = new Codec<number>(float64Node("little"));

/** One byte. Any but zero decodes as true. */
export const bool = new Codec<boolean>(BOOLEAN);

const varint = (zigzag: boolean, endian: Endian) => new Codec<number>(varintNode({ bits: SAFE_BITS, zigzag, endian }));

/** Seven bits a byte, lowest first, as in Protocol Buffers. Up to 53 bits. */
export const uvarintLe = varint(false, "little");
/** Seven bits a byte, highest first, as in MIDI. Up to 53 bits. */
export const uvarintBe = varint(false, "big");
/** `uvarintLe` with the sign in the lowest bit (zigzag). */
export const svarintLe = varint(true, "little");
/** `uvarintBe` with the sign in the lowest bit (zigzag). */
export const svarintBe = varint(true, "big");

/** Any of the four varints as a `bigint`. By default it is unsigned, lowest bits first, and up to 64 bits. */
export function bigVarint({ signed = false, endian = "little", bits = 64 }: IntegerOptions & { bits?: number } = {}) {
  requireWhole("A varint's bits", bits, 1, 128);
  return new Codec(bigVarintNode({ bits, zigzag: signed, endian })) as BigCodec;
}
