import fc from "fast-check";
import { expect, test } from "vitest";
import { hex } from "../../../e2e/support/codec.ts";
import { atEveryCut, SEED } from "../../../e2e/support/wires.ts";
import {
  encodeHartFrame,
  HART_COMMANDS,
  type HartFrame,
  HartFrameParser,
  hartDate,
  hartFloat,
  packedAscii,
} from "../index.ts";

const bytes = (maxLength: number) =>
  fc.array(fc.oneof(fc.constant(0xff), fc.nat(255)), { maxLength, size: "max" }).map(Buffer.from);
const frames = (bodyLength: number): fc.Arbitrary<HartFrame> =>
  fc.boolean().chain((long) =>
    fc.record({
      type: fc.constantFrom("request", "reply", "burst"),
      long: fc.constant(long),
      primary: fc.boolean(),
      burst: fc.boolean(),
      address: fc.integer({ min: 0, max: long ? 2 ** 38 - 1 : 63 }),
      expansion: bytes(3),
      command: fc.nat(255),
      body: bytes(bodyLength),
    }),
  );
const decoder = () => {
  const parser = new HartFrameParser();
  return (chunk: Uint8Array) => parser.push(chunk);
};
const REQUEST: HartFrame = {
  type: "request",
  long: true,
  primary: true,
  burst: false,
  address: 0x1234000056,
  command: 1,
  body: hex(""),
};

test("a frame has its address bits, count and check byte where HART puts them", () => {
  expect(encodeHartFrame(REQUEST)).toEqual(hex("ffffffffff 82 9234000056 01 00 73"));
  expect(encodeHartFrame({ ...REQUEST, long: false, address: 0, command: 0 }, 0)).toEqual(hex("02 80 00 00 82"));
  expect(() => encodeHartFrame({ ...REQUEST, body: Buffer.alloc(256) })).toThrow(/byte_count/);
  expect(() => encodeHartFrame({ ...REQUEST, long: false, address: 64 })).toThrow(/address/);
});

test("any frame is read back, after two preambles or more and with noise behind it", () => {
  const property = fc.property(frames(255), fc.integer({ min: 2, max: 20 }), (frame, preambles) => {
    const stream = Buffer.concat([hex("00 ff 86"), encodeHartFrame(frame, preambles), hex("0000")]);
    expect(decoder()(stream)).toEqual([{ ...frame, preambles, intact: true }]);
  });
  fc.assert(property, { seed: SEED });
});

test("where the stream is cut makes no difference", () => {
  const property = fc.property(frames(6), frames(6), (first, second) => {
    const stream = Buffer.concat([encodeHartFrame(first), encodeHartFrame(second)]);
    for (const parsed of atEveryCut(stream, decoder)) expect(parsed).toMatchObject([first, second]);
  });
  fc.assert(property, { seed: SEED, numRuns: 10 });
});

test("no noise, and no frame that was cut short, hides the good frame after it", () => {
  const cutShort = fc.tuple(frames(40), fc.nat(50)).map(([frame, end]) => encodeHartFrame(frame).subarray(0, end));
  const property = fc.property(fc.oneof(bytes(400), cutShort), (noise) => {
    const parser = new HartFrameParser();
    const found = [...parser.push(Buffer.concat([noise, encodeHartFrame(REQUEST)])), ...parser.idle()];
    expect(found.at(-1)).toMatchObject({ ...REQUEST, intact: true });
    expect(parser.isBusy).toBe(false);
  });
  fc.assert(property, { seed: SEED });
});

test("one flipped bit never leaves a frame intact", () => {
  const sent = encodeHartFrame({ ...REQUEST, body: hex("0102") });
  for (let bit = 5 * 8; bit < sent.length * 8; bit++) {
    const damaged = sent.with(bit >> 3, (sent[bit >> 3] ?? 0) ^ (1 << (bit & 7)));
    expect(decoder()(damaged).filter(({ intact }) => intact)).toEqual([]);
  }
});

test("packed ASCII keeps every character of a full field, and refuses what it would garble", () => {
  expect(packedAscii(8).encode("TEST")).toEqual(hex("5054d4 820820"));
  const texts = fc.array(fc.integer({ min: 0x21, max: 0x5f }), { minLength: 32, maxLength: 32 });
  const message = packedAscii(32);
  const property = fc.property(
    texts.map((codes) => String.fromCharCode(...codes)),
    (text) => message.parse(message.encode(text)) === text,
  );
  fc.assert(property, { seed: SEED });
  expect(() => packedAscii(8).encode("pt-1")).toThrow(/no "p"/);
  expect(() => packedAscii(8).encode("NINE CHAR")).toThrow(/up to 8/);
});

test("floats keep their decimals and HART's own NaN, and dates that do not exist are none", () => {
  expect(hartFloat.parse(hex("42f6e666"))).toBe(123.45);
  expect(hartFloat.encode(hartFloat.parse(hex("7fc00000")))).toEqual(hex("7fa00000"));
  expect(hartDate.encode("2020-11-12")).toEqual(hex("0c0b78"));
  expect(["000000", "7b080a", "1e0278"].map((raw) => hartDate.parse(hex(raw)))).toEqual([null, null, null]);
  for (const date of ["2021-02-29", "2156-01-01", "12.11.2020"])
    expect(() => hartDate.encode(date)).toThrow(/expected a date/);
});

test("a payload of any bytes decodes or is refused, and nothing else", () => {
  const codecs = Object.values(HART_COMMANDS).flatMap(({ request, reply }) => [request, reply]);
  const property = fc.property(fc.constantFrom(...codecs), bytes(70), (codec, data) => {
    try {
      return codec.decode(data).size <= data.length;
    } catch (error) {
      return error instanceof Error && error.name === "CodecError";
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});
