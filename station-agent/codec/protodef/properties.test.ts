import fc from "fast-check";
import { expect, test } from "vitest";
import { container, protoCodec, refusal } from "../../../e2e/support/codec.ts";
import { referenceCompiled, referenceInterpreted } from "../../../e2e/support/protodef-package.ts";
import { CodecError, type TypeDefinition } from "../index.ts";

const SEEDED = { seed: 20_261_220, numRuns: 200 };

/** A random type, and the way to make its values. */
interface Described {
  type: TypeDefinition;
  values: fc.Arbitrary<unknown>;
}

const int = (min: number, max: number) => fc.integer({ min, max });
const text = fc.string({ unit: "grapheme", maxLength: 5 });

const LEAVES: Described[] = [
  { type: "u8", values: int(0, 255) },
  { type: "li16", values: int(-32_768, 32_767) },
  { type: "u32", values: int(0, 2 ** 32 - 1) },
  { type: "li32", values: fc.integer() },
  { type: "f32", values: fc.float({ noNaN: true }) },
  { type: "lf64", values: fc.double({ noNaN: true }) },
  { type: "varint", values: fc.integer() },
  { type: "zigzag32", values: fc.integer() },
  { type: "varint64", values: fc.bigInt(0n, 2n ** 64n - 1n) },
  { type: "zigzag64", values: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n) },
  { type: "bool", values: fc.boolean() },
  { type: "cstring", values: text },
  { type: ["pstring", { countType: "varint" }], values: text },
  { type: ["buffer", { countType: "u8" }], values: fc.uint8Array({ maxLength: 6 }).map((bytes) => Buffer.from(bytes)) },
  { type: ["mapper", { type: "u8", mappings: { 1: "on", 2: "off" } }], values: fc.constantFrom("on", "off") },
  {
    type: [
      "bitfield",
      [
        { name: "low", size: 5, signed: false },
        { name: "high", size: 11, signed: true },
      ],
    ],
    values: fc.record({ low: int(0, 31), high: int(-1024, 1022) }),
  },
];

function described(depth: number): fc.Arbitrary<Described> {
  if (depth === 0) return fc.constantFrom(...LEAVES);
  const inner = described(depth - 1);
  return fc.oneof(
    inner,
    inner.map(({ type, values }) => ({
      type: ["array", { countType: "u8", type }],
      values: fc.array(values, { maxLength: 3 }),
    })),
    inner.map(({ type, values }) => ({
      type: container({ maybe: ["option", type] }),
      values: fc.record({ maybe: fc.option(values, { nil: undefined }) }),
    })),
    fc.tuple(inner, inner).map(([a, b]) => ({
      type: container({ a: a.type, b: b.type }),
      values: fc.record({ a: a.values, b: b.values }),
    })),
    fc.tuple(inner, inner).map(([a, b]) => ({
      type: container({ kind: "u8", body: ["switch", { compareTo: "kind", fields: { 0: a.type, 1: b.type } }] }),
      values: fc.oneof(
        fc.record({ kind: fc.constant(0), body: a.values }),
        fc.record({ kind: fc.constant(1), body: b.values }),
      ),
    })),
  );
}

const messages = described(3).chain(({ type, values }) => fc.record({ type: fc.constant(type), value: values }));

test("random messages make a round trip, with the same bytes and values as the protodef package", () => {
  const property = fc.property(messages, ({ type, value }) => {
    const codec = protoCodec(type);
    const bytes = codec.encode(value);
    expect(codec.parse(bytes)).toEqual(value);
    expect(codec.inspect(bytes).value).toEqual(value);
    for (const reference of [referenceInterpreted({ packet: type }), referenceCompiled({ packet: type })]) {
      expect(reference.createPacketBuffer("packet", value)).toEqual(bytes);
      expect(reference.parsePacketBuffer("packet", bytes).data).toEqual(value);
    }
  });
  fc.assert(property, SEEDED);
});

test("a message cut at any offset needs more bytes, and a stream cut there gives the same values", () => {
  const property = fc.property(messages, ({ type, value }) => {
    const codec = protoCodec(type);
    const bytes = codec.encode(value);
    const twice = Buffer.concat([bytes, bytes]);
    function streamed(chunks: Uint8Array[]): unknown[] {
      const decoder = codec.decoder();
      const values: unknown[] = [];
      for (const chunk of chunks) {
        decoder.push(chunk);
        for (let message = decoder.next(); message; message = decoder.next()) values.push(message.value);
      }
      return values;
    }
    for (let cut = 0; cut < bytes.length; cut++) {
      const { code, needed = 0 } = refusal(() => codec.parse(bytes.subarray(0, cut)));
      expect([code, cut + needed <= bytes.length]).toEqual(["incomplete_bytes", true]);
      expect(streamed([twice.subarray(0, cut), twice.subarray(cut)])).toEqual([value, value]);
    }
    expect(streamed(Array.from(twice, (byte) => Uint8Array.of(byte)))).toEqual([value, value]);
  });
  fc.assert(property, SEEDED);
});

test("random bytes give a value or a CodecError, the same whole as one byte at a time", () => {
  const noise = fc.array(fc.oneof(int(0, 3), int(0, 255)), { maxLength: 40, size: "max" });
  function outcome(work: () => unknown): unknown {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CodecError) || error.cause) throw error;
      return error.code;
    }
  }
  const property = fc.property(described(3), noise, ({ type }, bytes) => {
    const codec = protoCodec(type);
    const trickled = outcome(() => {
      const decoder = codec.decoder();
      for (const byte of bytes) {
        decoder.push(Uint8Array.of(byte));
        const message = decoder.next();
        if (message) return message.value;
      }
      return "incomplete_bytes";
    });
    expect(trickled).toEqual(outcome(() => codec.decode(Buffer.from(bytes)).value));
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});
