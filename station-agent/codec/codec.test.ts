import { PassThrough } from "node:stream";
import { describe, expect, test } from "vitest";
import { hex, refusal } from "../../e2e/support/codec.ts";
import * as c from "./index.ts";

const reading = c.record({
  id: c.u16be.hex().testValues([0, 0xffff]),
  status: c.bitStruct({ ready: c.flag, gain: c.bitField(7).bin() }),
  levels: c.array(c.scaled(c.u8, { factor: 0.1, unit: "V" }), c.u8),
  gap: c.nullValue,
  unseen: c.nothing,
  name: c.cstring(),
  crc: c.crc("crc-8").testValues([undefined, c.wrong]),
});
const base = { id: 0x1a, status: { ready: true, gain: 5 }, levels: [3.3], name: "ok" };
const bytes = reading.encode(base);

describe("dumps", () => {
  test("show the offset, bytes, field and value of each field", () => {
    expect(`\n${reading.dump(bytes)}`).toMatchInlineSnapshot(`
      "
      offset  bytes      field         value
           0  00 1a      id            0x001a (u16be)
           2  -          status        (bits)
         2.7  0b1        status.ready  true (flag)
         2.6  0b0000101  status.gain   0b0000101 (u7)
           3  01         levels        1 item (array)
           4  21         levels.0      3.3 V (u8 × 0.1)
           5  -          gap           null (null)
           5  6f 6b 00   name          "ok" (cstring)
           8  bb         crc           0xbb (crc-8)"
    `);
    expect(reading.dump(bytes, { stopAt: "status" }).split("\n").at(-1)).toMatch(/status\.gain/);
  });

  test("end at a marker in a decode error", () => {
    expect(
      refusal(() => reading.parse(Buffer.concat([bytes.subarray(0, -1), hex("00")]))).message,
    ).toMatchInlineSnapshot(`
      "Cannot decode crc at offset 8: wrong checksum: expected 0xbb but found 0x00.
      offset  bytes      field         value
           0  00 1a      id            0x001a (u16be)
           2  -          status        (bits)
         2.7  0b1        status.ready  true (flag)
         2.6  0b0000101  status.gain   0b0000101 (u7)
           3  01         levels        1 item (array)
           4  21         levels.0      3.3 V (u8 × 0.1)
           5  -          gap           null (null)
           5  6f 6b 00   name          "ok" (cstring)
           8  00         crc           (crc-8)
              ^^ wrong checksum: expected 0xbb but found 0x00"
    `);
  });

  test("stay short in an error, however long the message", () => {
    const error = refusal(() => c.array(c.u8, 50_000).parse(Buffer.alloc(49_999)));
    expect(error.field).toBe("49999");
    expect(error.message.length).toBeLessThan(2000);
  });

  test("hold no control characters from a device", () => {
    expect(c.string(c.toEnd, { encoding: "latin1" }).dump(hex("1b9b"))).not.toMatch(/[^\P{Cc}\n]/u);
  });
});

describe("variants", () => {
  test("are every combination of test values, each with its CRC made afresh or made wrong", () => {
    const variants = [...reading.variants(reading.parse(bytes))];
    expect(variants.map(({ changes }) => changes.id)).toEqual([0, 0, 0xffff, 0xffff]);
    for (const variant of variants) {
      if (variant.changes.crc === c.wrong) expect(refusal(() => reading.parse(variant.bytes)).field).toBe("crc");
      else expect(reading.parse(variant.bytes).id).toBe(variant.changes.id);
    }
  });

  test("can change one field at a time, named by its path", () => {
    const variants = [...reading.variants(base, { combine: "each", values: { "levels.0": [25.5], crc: [0x42] } })];
    expect(variants.map(({ changes }) => changes)).toEqual([
      { id: 0 },
      { id: 0xffff },
      { crc: 0x42 },
      { "levels.0": 25.5 },
    ]);
    expect(variants[2]?.bytes.at(-1)).toBe(0x42);
    expect(() => [...reading.variants(base, { values: { nmae: ["x"] } })]).toThrow(/base value lacks/);
  });

  test("take an endless generator, and can carry a wrong length", () => {
    function* counting() {
      for (let n = 0; ; n++) yield n;
    }
    const frame = c.record({ length: c.lengthOf(c.u8, "data").testValues(counting), data: c.bytes(c.toEnd) });
    const [first, second] = frame.variants({ data: [7, 8] });
    expect([first?.bytes, second?.bytes]).toEqual([hex("000708"), hex("010708")]);
  });
});

describe("streams", () => {
  test("decode gives the remainder, and parse refuses one", () => {
    expect(c.u8.decode(hex("0102"))).toEqual({ value: 1, size: 1, rest: hex("02") });
    expect(refusal(() => c.u8.parse(hex("0102"))).code).toBe("invalid_bytes");
  });

  test("readFrom takes one message and leaves the rest, also at the end of the stream", async () => {
    const stream = new PassThrough();
    expect(await reading.writeTo(base, stream)).toBe(bytes.length);
    stream.write(bytes.subarray(0, 3));
    expect(await reading.readFrom(stream)).toMatchObject(base);
    const second = reading.readFrom(stream);
    setImmediate(() => stream.end(Buffer.concat([bytes.subarray(3), hex("0709")])));
    expect(await second).toMatchObject(base);
    expect(await c.u8.readFrom(stream)).toBe(7);
    await expect(c.u16be.readFrom(stream)).rejects.toMatchObject({ code: "incomplete_bytes", needed: 1 });
  });

  test("a cancelled readFrom loses no bytes", async () => {
    const stream = new PassThrough();
    stream.write(hex("01"));
    await expect(c.u16be.readFrom(stream, { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({
      code: "cancelled",
    });
    stream.write(hex("02"));
    expect(await c.u16be.readFrom(stream)).toBe(0x0102);
  });

  test("bytes that come one at a time are not parsed again and again", () => {
    let decodings = 0;
    const counted = c.cstring().map({ decode: (text) => `${text}${decodings++}`, encode: String });
    const decoder = c.array(c.record({ a: counted, b: c.array(counted, 1) }), 500).decoder();
    const messages = Array.from(Buffer.from("ab\0".repeat(1000)), (byte) => {
      decoder.push(Uint8Array.of(byte));
      return decoder.next();
    });
    expect(messages.at(-1)?.value).toHaveLength(500);
    expect(decodings).toBe(1000);
  });

  test("a decoder finds the next message after noise, and never buffers beyond its limit", () => {
    const decoder = c
      .record({ sync: c.constant(c.u8, 0x7e), text: c.cstring() })
      .withLimits({ maxBytes: 8 })
      .decoder();
    decoder.push(hex("ee 7e4100 7e"));
    expect(refusal(() => decoder.next()).code).toBe("invalid_bytes");
    decoder.skip(1);
    expect(decoder.next()?.value.text).toBe("A");
    decoder.push(Buffer.alloc(7, 0x41));
    expect(refusal(() => decoder.next()).code).toBe("too_large");
  });

  test("a message with no end of its own is refused in a stream", () => {
    for (const codec of [c.bytes(c.toEnd), c.nothing]) {
      const decoder = codec.decoder();
      decoder.push(hex("01"));
      expect(refusal(() => decoder.next()).code).toBe("invalid_protocol");
    }
  });
});
