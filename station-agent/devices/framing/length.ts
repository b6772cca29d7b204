import { integer } from "../../codec/builder/numbers.ts";
import { ByteStore } from "../byte-store.ts";
import { requireWhole } from "../device-error.ts";
import * as frames from "./framing.ts";

export interface LengthOptions extends frames.FramingOptions {
  /** Of the prefix, 1 to 4. Default 2. */
  bytes?: number;
  /** Default big. */
  endian?: "big" | "little";
  /** What the prefix counts beyond the payload: 2 for a two-byte prefix that counts itself. */
  adjust?: number;
}

/** A length, then that many bytes. Nothing marks a frame's start, so it suits a wire that loses no byte. */
export function lengthFraming(options: LengthOptions = {}): frames.Framing {
  const { bytes: size = 2, endian = "big", adjust = 0 } = options;
  const prefix = integer(requireWhole("The bytes of a length prefix", size, 1, 4), { endian });
  const maxLength = Math.min(frames.maxLengthOf(options), 256 ** size - 1 - adjust);
  return {
    encode(payload) {
      frames.requireFits(payload, maxLength);
      return Buffer.concat([prefix.encode(payload.length + adjust), payload]);
    },
    decoder() {
      const held = new ByteStore();
      let inPayload = false;
      let wanted = size;
      let skipping = 0;
      const begin = (length: number): Buffer | frames.FrameFault | undefined => {
        if (length < 0) return new frames.FrameFault(`its length is less than ${adjust}`);
        if (length === 0) return Buffer.alloc(0);
        if (length > maxLength) {
          skipping = length;
          return frames.tooLong(maxLength);
        }
        [inPayload, wanted] = [true, length];
        return undefined;
      };
      return frames.byteByByte((byte) => {
        if (skipping > 0) return void skipping--;
        held.add(byte);
        if (held.length < wanted) return undefined;
        if (!inPayload) return begin(prefix.parse(held.take()) - adjust);
        [inPayload, wanted] = [false, size];
        return held.take();
      });
    },
  };
}
