import assert from "node:assert/strict";
import fc from "fast-check";
import {
  cobsFraming,
  FrameFault,
  lengthFraming,
  lineFraming,
  slipFraming,
} from "../../../station-agent/devices/index.ts";
import { scpiDecoder } from "../../../station-agent/devices/scpi/message-reader.ts";
import { damagedBytes, inPieces, pieceSizes } from "../damaged-bytes.ts";
import type { Target } from "../target.ts";

const maxLength = 64;
const FRAMINGS = {
  line: lineFraming({ maxLength }),
  slip: slipFraming({ maxLength }),
  cobs: cobsFraming({ maxLength }),
  length: lengthFraming({ maxLength }),
  scpi: {
    encode: (payload: Buffer) => Buffer.from(`"a",#1${payload.length}${payload}\n`),
    decoder: () => scpiDecoder({ terminator: Buffer.from("\n"), maxLength, blockTerminator: true }),
  },
};
type Name = keyof typeof FRAMINGS;

const PAYLOADS = ["1.5", "x", "\0\x01", "OK #9"].map((text) => Buffer.from(text));

/** However a noisy stream is cut, the same frames come out, and none is beyond the limit. */
export function framingTarget(): Target<[Name, Buffer, number[]]> {
  const streamOf = (name: Name) => {
    const sound = Buffer.concat(PAYLOADS.map((payload) => FRAMINGS[name].encode(payload)));
    return fc.tuple(fc.constant(name), damagedBytes([sound], ["\xc0", "\xdb", "#0", "#9999999999"]), pieceSizes);
  };
  return {
    inputs: fc.oneof(...(Object.keys(FRAMINGS) as Name[]).map(streamOf)),
    check([name, bytes, sizes]) {
      const framesIn = (pieces: Buffer[]): unknown[] => {
        const decode = FRAMINGS[name].decoder();
        return pieces.flatMap((piece): unknown[] => decode(piece));
      };
      const frames = framesIn([bytes]);
      assert.deepEqual(framesIn(inPieces(bytes, sizes)), frames);
      assert.ok(frames.filter(Buffer.isBuffer).every(({ length }) => length <= maxLength));
      return frames.some((frame) => frame instanceof FrameFault) ? "refused" : "accepted";
    },
  };
}
