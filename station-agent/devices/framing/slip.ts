/** SLIP, as in RFC 1055. */
import { ByteStore } from "../byte-store.ts";
import { misuse } from "../device-error.ts";
import * as frames from "./framing.ts";

export interface SlipOptions extends frames.FramingOptions {
  /** By default a bad escape is a fault. With false, the byte after it is kept, as the RFC's sample code does. */
  strict?: boolean;
}

const END = 0xc0;
const ESC = 0xdb;
const ESCAPED_END = 0xdc;
const ESCAPED_ESC = 0xdd;

function encode(payload: Uint8Array): Buffer {
  if (payload.length === 0) throw misuse("SLIP cannot carry an empty message: receivers skip it.");
  const frame = new ByteStore();
  // The leading END flushes whatever noise the receiver has gathered.
  frame.add(END);
  for (const byte of payload) {
    if (byte === END || byte === ESC) frame.add(ESC);
    frame.add(byte === END ? ESCAPED_END : byte === ESC ? ESCAPED_ESC : byte);
  }
  frame.add(END);
  return frame.take();
}

function decoder(maxLength: number, strict: boolean): frames.FrameDecoder {
  const payload = new ByteStore();
  let state: "data" | "escape" | "skipping" = "data";
  const drop = (fault: frames.FrameFault, atEnd: boolean): frames.FrameFault => {
    payload.length = 0;
    state = atEnd ? "data" : "skipping";
    return fault;
  };
  const keep = (byte: number): frames.FrameFault | undefined => {
    if (payload.length === maxLength) return drop(frames.tooLong(maxLength), false);
    state = "data";
    return void payload.add(byte);
  };
  return frames.byteByByte((byte) => {
    if (state === "escape") {
      if (byte === ESCAPED_END || byte === ESCAPED_ESC) return keep(byte === ESCAPED_END ? END : ESC);
      if (!strict) return keep(byte);
      return drop(new frames.FrameFault(`0x${byte.toString(16)} cannot follow a SLIP escape`), byte === END);
    }
    if (byte === END) {
      state = "data";
      return payload.length > 0 ? payload.take() : undefined;
    }
    if (state === "skipping") return undefined;
    if (byte !== ESC) return keep(byte);
    state = "escape";
    return undefined;
  });
}

export function slipFraming(options: SlipOptions = {}): frames.Framing {
  const maxLength = frames.maxLengthOf(options);
  return {
    encode(payload) {
      frames.requireFits(payload, maxLength);
      return encode(payload);
    },
    decoder: () => decoder(maxLength, options.strict ?? true),
  };
}
