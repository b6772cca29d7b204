/** Consistent Overhead Byte Stuffing, with a zero after each frame. */
import { ByteStore } from "../byte-store.ts";
import * as frames from "./framing.ts";

/** The code of a block of 254 bytes, the only kind that no zero follows. */
const FULL_BLOCK = 0xff;

function encode(payload: Uint8Array): Buffer {
  const frame = Buffer.alloc(payload.length + Math.floor(payload.length / (FULL_BLOCK - 1)) + 2);
  let codeAt = 0;
  let end = 1;
  for (const byte of payload) {
    if (byte !== 0) frame[end++] = byte;
    if (byte !== 0 && end - codeAt < FULL_BLOCK) continue;
    frame[codeAt] = end - codeAt;
    codeAt = end++;
  }
  frame[codeAt] = end - codeAt;
  return frame.subarray(0, end + 1);
}

function decoder(maxLength: number): frames.FrameDecoder {
  const payload = new ByteStore();
  /** The code of the block being read, or 0 between frames. */
  let code = 0;
  let left = 0;
  let skipping = false;
  const finish = (): Buffer | frames.FrameFault | undefined => {
    const bytes = payload.take();
    const frame = left > 0 ? new frames.FrameFault("a COBS code points past its end") : bytes;
    const isWorthReporting = code !== 0 && !skipping;
    [code, left, skipping] = [0, 0, false];
    return isWorthReporting ? frame : undefined;
  };
  return frames.byteByByte((byte) => {
    if (byte === 0) return finish();
    if (skipping) return undefined;
    if (left > 0) {
      payload.add(byte);
      left--;
    } else {
      if (code !== 0 && code !== FULL_BLOCK) payload.add(0);
      code = byte;
      left = byte - 1;
    }
    skipping = payload.length > maxLength;
    return skipping ? frames.tooLong(maxLength) : undefined;
  });
}

export function cobsFraming(options: frames.FramingOptions = {}): frames.Framing {
  const maxLength = frames.maxLengthOf(options);
  return {
    encode(payload) {
      frames.requireFits(payload, maxLength);
      return encode(payload);
    },
    decoder: () => decoder(maxLength),
  };
}
