import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hex } from "../../../e2e/support/codec.ts";
import { atEveryCut, SEED } from "../../../e2e/support/wires.ts";
import { cobsFraming, FrameFault, type Framing, lengthFraming, lineFraming, slipFraming } from "../index.ts";

const FRAMINGS: Record<string, (maxLength?: number) => Framing> = {
  line: (maxLength) => lineFraming({ maxLength }),
  "line with a long terminator": (maxLength) => lineFraming({ maxLength, terminator: "\r\n\r" }),
  SLIP: (maxLength) => slipFraming({ maxLength }),
  COBS: (maxLength) => cobsFraming({ maxLength }),
  length: (maxLength) => lengthFraming({ maxLength }),
  "length that counts itself": (maxLength) => lengthFraming({ maxLength, bytes: 3, endian: "little", adjust: 3 }),
};

const tricky = fc.oneof(fc.constantFrom(0, 1, 0xc0, 0xdb, 0xdc, 0xdd, 0xff), fc.integer({ min: 14, max: 255 }));
const payloads = (maxLength: number) => fc.array(tricky, { minLength: 1, maxLength, size: "max" }).map(Buffer.from);
const shown = (frames: (Buffer | FrameFault)[]) =>
  frames.map((frame) => (frame instanceof FrameFault ? "fault" : frame.toString("hex")));

describe.each(Object.entries(FRAMINGS))("%s", (_, make) => {
  test("payloads come back as they went", () => {
    const property = fc.property(fc.array(payloads(600), { maxLength: 3 }), (sent) => {
      expect(shown(make().decoder()(Buffer.concat(sent.map(make().encode))))).toEqual(shown(sent));
    });
    fc.assert(property, { seed: SEED, numRuns: 40 });
  });

  test("where the stream is cut makes no difference", () => {
    const property = fc.property(fc.array(payloads(8), { minLength: 1, maxLength: 3 }), (sent) => {
      for (const frames of atEveryCut(Buffer.concat(sent.map(make().encode)), make().decoder))
        expect(shown(frames)).toEqual(shown(sent));
    });
    fc.assert(property, { seed: SEED, numRuns: 20 });
  });

  test("random bytes never throw, and never give a frame beyond the limit", () => {
    const property = fc.property(fc.array(fc.oneof(tricky, fc.nat(13)), { maxLength: 300, size: "max" }), (noise) =>
      make(5)
        .decoder()(Buffer.from(noise))
        .every((frame) => frame instanceof FrameFault || frame.length <= 5),
    );
    fc.assert(property, { seed: SEED });
  });

  test("a frame at the limit passes, a longer one is one fault, and the next is read", () => {
    const stream = Buffer.concat([4, 5, 50, 1].map((length) => make().encode(Buffer.alloc(length, 0xdb))));
    expect(shown(make(4).decoder()(stream))).toEqual(["dbdbdbdb", "fault", "fault", "db"]);
    expect(() => make(4).encode(Buffer.alloc(5, 1))).toThrow(/holds 4 bytes/);
  });
});

test("lines may end in LF or CR LF, and a message cannot smuggle in a second line", () => {
  expect(lineFraming().decoder()(Buffer.from("a\r\n\nb\n")).map(String)).toEqual(["a", "", "b"]);
  for (const text of ["SN1\nPOWER ON", "SN1\rPOWER ON"]) {
    expect(() => lineFraming({ writeTerminator: "\r\n" }).encode(Buffer.from(text))).toThrow(/line ending/);
  }
  expect(() => lineFraming({ terminator: ";;" }).encode(Buffer.from("a;"))).toThrow(/line ending/);
  expect(() => lineFraming({ terminator: "\\r\\n" })).toThrow(/backslashes/);
});

test("SLIP escapes both special bytes, and refuses a message that would vanish", () => {
  expect(slipFraming().encode(hex("01 c0 db 02"))).toEqual(hex("c0 01 dbdc dbdd 02 c0"));
  expect(() => slipFraming().encode(hex(""))).toThrow(/empty/);
});

test.each([
  ["c0 01 db 41 02 c0", ["014102"], ["fault"]],
  ["c0 01 db c0 02 c0", ["01c002"], ["fault", "02"]],
  ["c0 01 db db dc c0", ["01dbdc"], ["fault"]],
  ["c0 c0 c0 01 c0", ["01"], ["01"]],
])("SLIP reads %s as the RFC does, or strictly", (bytes, lenient, strict) => {
  expect(shown(slipFraming({ strict: false }).decoder()(hex(bytes)))).toEqual(lenient);
  expect(shown(slipFraming().decoder()(hex(bytes)))).toEqual(strict);
});

test.each([
  ["", "01"],
  ["00", "0101"],
  ["0000", "010101"],
  ["11220033", "0311220233"],
  ["11223344", "0511223344"],
  ["11000000", "0211010101"],
])("COBS writes [%s] as %s", (payload, stuffed) => {
  expect(cobsFraming().encode(hex(payload))).toEqual(hex(`${stuffed}00`));
  expect(shown(cobsFraming().decoder()(hex(`00${stuffed}00`)))).toEqual([payload]);
});

test("COBS takes a full block with or without its closing code, and reports a code that overshoots", () => {
  const block = Buffer.from(Array.from({ length: 254 }, (_, index) => index + 1)).toString("hex");
  expect(cobsFraming().encode(hex(block))).toEqual(hex(`ff${block}0100`));
  expect(shown(cobsFraming().decoder()(hex(`ff${block}0100 ff${block}00 051100 021100`)))).toEqual([
    block,
    block,
    "fault",
    "11",
  ]);
});
