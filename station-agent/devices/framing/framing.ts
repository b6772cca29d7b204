import { JiglineError } from "../../../core/errors/error.ts";
import { requireWhole } from "../device-error.ts";

/** Stands where a frame was damaged or too long. The decoder has dropped that frame, and goes on with the next. */
export class FrameFault {
  constructor(readonly reason: string) {}
}

/** Takes the next bytes of a stream, cut anywhere, and gives the frames that they complete. */
export type FrameDecoder<Frame = Buffer> = (chunk: Uint8Array) => (Frame | FrameFault)[];

export interface Framing {
  encode(payload: Uint8Array): Buffer;
  decoder(): FrameDecoder;
}

export interface FramingOptions {
  /** Of a payload, without terminators and escapes. Default 65,536. */
  maxLength?: number;
}

export function maxLengthOf({ maxLength = 65_536 }: FramingOptions): number {
  return requireWhole("maxLength", maxLength, 1, 2 ** 30);
}

export function tooLong(maxLength: number): FrameFault {
  return new FrameFault(`it is longer than ${maxLength} bytes`);
}

export function requireFits(payload: Uint8Array, maxLength: number): void {
  if (payload.length <= maxLength) return;
  throw new JiglineError("too_large", `A frame holds ${maxLength} bytes, and this message has ${payload.length}.`);
}

/** A decoder from a function that takes one byte, and gives a frame when that byte ends one. */
export function byteByByte<Frame = Buffer>(
  step: (byte: number) => Frame | FrameFault | undefined,
): FrameDecoder<Frame> {
  return (chunk) => {
    const frames: (Frame | FrameFault)[] = [];
    for (const byte of chunk) {
      const frame = step(byte);
      if (frame) frames.push(frame);
    }
    return frames;
  };
}
