import { bitField, bitStruct, flag } from "../../codec/builder/bit-fields.ts";
import { when } from "../../codec/builder/choices.ts";
import { lengthOf, xor8 } from "../../codec/builder/computed-fields.ts";
import { enumeration } from "../../codec/builder/meanings.ts";
import { u8 } from "../../codec/builder/numbers.ts";
import { record } from "../../codec/builder/records.ts";
import { bytes, toEnd } from "../../codec/builder/sequences.ts";
import type { Infer } from "../../codec/codec.ts";
import type { Fields } from "../../codec/wire/node.ts";

export const PREAMBLE = 0xff;
export const FRAME_TYPES = { burst: 1, request: 2, reply: 6 };
/** 11 bits at 1200 a second. */
export const CHARACTER_MS = 11_000 / 1200;
export const HART_PORT_SETTINGS = { baud_rate: 1200, parity: "odd" } as const;

export interface HartFrame {
  type: keyof typeof FRAME_TYPES;
  /** The address is a 38-bit unique id, and not a poll address. */
  long: boolean;
  /** To or from the primary master. */
  primary: boolean;
  /** The device is in burst mode. */
  burst: boolean;
  address: number;
  expansion?: Buffer;
  command: number;
  /** In a reply, the two status bytes and then the data. */
  body: Buffer;
}

const delimiter = bitStruct({
  long: flag,
  expansion: bitField(2),
  physical_layer: bitField(2),
  type: enumeration(bitField(3), FRAME_TYPES),
});
const delimiterOf = (fields: Fields) => fields.delimiter as Infer<typeof delimiter>;
const addressOf = (bits: number) => bitStruct({ primary: flag, burst: flag, id: bitField(bits) });

/** From the delimiter to the check byte. The parser verifies that byte, since a device must answer a wrong one. */
export const hartFrameCodec = record({
  delimiter,
  address: when((fields) => delimiterOf(fields).long, addressOf(38), addressOf(6)),
  expansion: bytes((fields) => delimiterOf(fields).expansion),
  command: u8,
  byte_count: lengthOf(u8, "body"),
  body: bytes(toEnd),
  check: xor8({ verify: false }),
});

export function encodeHartFrame(frame: HartFrame, preambles = 5): Buffer {
  const { type, long, primary, burst, address: id, expansion = Buffer.alloc(0), command, body } = frame;
  const fields = {
    delimiter: { long, expansion: expansion.length, physical_layer: 0, type },
    address: { primary, burst, id },
  };
  return Buffer.concat([
    Buffer.alloc(preambles, PREAMBLE),
    hartFrameCodec.encode({ ...fields, expansion, command, body }),
  ]);
}

export function frameOf(whole: Buffer): HartFrame {
  const { delimiter, address, expansion, command, body } = hartFrameCodec.parse(whole);
  const { primary, burst, id } = address;
  return { type: delimiter.type, long: delimiter.long, primary, burst, address: id, expansion, command, body };
}
