import assert from "node:assert/strict";
import fc from "fast-check";
import { HART_COMMANDS } from "../../../station-agent/devices/hart/commands.ts";
import type { HartCommand } from "../../../station-agent/devices/hart/define-command.ts";
import { encodeHartFrame, type HartFrame } from "../../../station-agent/devices/hart/frame.ts";
import { HartFrameParser, type ParsedFrame } from "../../../station-agent/devices/hart/frame-parser.ts";
import { hasStatus, readReply } from "../../../station-agent/devices/hart/message.ts";
import { damagedBytes, inPieces, pieceSizes } from "../damaged-bytes.ts";
import { orRefused, type Target } from "../target.ts";

const COMMANDS = Object.values(HART_COMMANDS) as HartCommand[];

const soundFrame = fc
  .record({
    type: fc.constantFrom<HartFrame["type"]>("reply", "burst", "request"),
    long: fc.boolean(),
    primary: fc.boolean(),
    burst: fc.boolean(),
    address: fc.nat(63),
    command: fc.nat(255),
    body: fc.uint8Array({ maxLength: 60, size: "max" }).map((data) => Buffer.from([0, ...data])),
  })
  .map((frame) => encodeHartFrame(frame));

const line = fc
  .array(soundFrame, { minLength: 1, maxLength: 3 })
  .chain((frames) =>
    damagedBytes([Buffer.concat(frames)], ["\xff\xff\x86", "\xff\xff\x06\x00\x00\xff", "\xff\xff\xe6"]),
  );

function framesIn(pieces: Buffer[]): ParsedFrame[] {
  const parser = new HartFrameParser();
  return [...pieces.flatMap((piece) => parser.push(piece)), ...parser.idle()];
}

/** However a noisy line is cut, the same frames come out. An intact one was on the line, and any command can read it. */
export function hartTarget(): Target<[Buffer, number[]]> {
  return {
    inputs: fc.tuple(line, pieceSizes),
    check([bytes, sizes]) {
      const frames = framesIn([bytes]);
      assert.deepEqual(framesIn(inPieces(bytes, sizes)), frames);
      const intact = frames.filter((frame) => frame.intact).slice(0, 10);
      for (const frame of intact) assert.ok(bytes.includes(encodeHartFrame(frame, 2)), "It made up a frame.");
      for (const frame of intact.filter(hasStatus).slice(0, 1)) {
        for (const command of COMMANDS) orRefused(() => readReply("the device", command, frame));
      }
      return intact.length > 0 ? "accepted" : "refused";
    },
  };
}
