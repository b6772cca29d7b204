import fc from "fast-check";
import { expect, test } from "vitest";
import { hex, refusal } from "../../../e2e/support/codec.ts";
import * as c from "../index.ts";

const EXAMPLES: [c.AnyCodec, unknown, string][] = [
  [c.i8, -10, "f6"],
  [c.i16le, -1000, "18fc"],
  [c.i16be, -1000, "fc18"],
  [c.u16le, 1000, "e803"],
  [c.u24be, 0xabcdef, "abcdef"],
  [c.i24le, -2, "feffff"],
  [c.i32le, -70_000, "90eefeff"],
  [c.u32be, 70_000, "00011170"],
  [c.i64le, -7_000_000n, "403095ffffffffff"],
  [c.u64be, 7_000_000n, "00000000006acfc0"],
  [c.bigInteger(9, { signed: true }), -2n, "fffffffffffffffffe"],
  [c.uvarintLe, 150, "9601"],
  [c.uvarintBe, 150, "8116"],
  [c.uvarintLe, 15e9, "80acc7f037"],
  [c.uvarintBe, 15e9, "b7f0c7ac00"],
  [c.svarintLe, -150, "ab02"],
  [c.svarintBe, 150, "822c"],
  [c.svarintBe, -15e9, "efe18ed77f"],
  [c.bigVarint({ signed: true, endian: "big" }), -150n, "822b"],
  [c.f32le, -12_345, "00e440c6"],
  [c.f64be, -12_345, "c0c81c8000000000"],
  [c.bitStruct({ n: c.bitField(12), _: c.paddingBits(3), on: c.flag }), { n: 0xabc, on: true }, "abc1"],
  [
    c.bitStruct({ low: c.nibble, n: c.bitField(12, { signed: true }) }, { endian: "little" }),
    { low: 7, n: -2 },
    "e7ff",
  ],
  [
    c.bitStruct({ mode: c.enumeration(c.nibble, { run: 2 }), on: c.array(c.flag, 4) }),
    { mode: "run", on: [true, false, false, true] },
    "29",
  ],
  [c.enumeration(c.u8, { bar: 7 }, { open: true }), 250, "fa"],
  [c.flags(c.u8, { fault: 0x80, cold: 0x20 }), { _value: 0x81, fault: true, cold: false }, "81"],
  [c.scaled(c.u16be, { factor: 0.1, offset: -40 }), 0.1, "0191"],
  [c.scaled(c.i8, { factor: 0.1 }), 0.3, "03"],
  [c.string(4, { pad: " " }), "ab", "61622020"],
  [c.cstring({ encoding: "utf16le" }), "aĀ", "610000010000"],
  [c.array(c.u16be, c.toEnd), [1, 2], "00010002"],
  [c.optional(c.u8), undefined, "00"],
  [c.sized(c.uvarintLe, c.bytes(c.toEnd)), Buffer.alloc(128), `8001${"00".repeat(128)}`],
  [c.choice(c.enumeration(c.u8, { stop: 1, go: 2 }), { stop: c.nothing, go: c.u8 }), { tag: "go", value: 5 }, "0205"],
  [c.record({ n: c.u8, pairs: c.bytes(({ n }) => Number(n) * 2) }), { n: 1, pairs: hex("aabb") }, "01aabb"],
  [c.record({ n: c.u8, more: c.when(({ n }) => n === 1, c.u8) }), { n: 1, more: 2 }, "0102"],
  [c.record({ a: c.nullValue, b: c.nothing, _: c.padding(2, { value: 0xff }) }), { a: null }, "ffff"],
];

test.each(EXAMPLES)("example %# has its known bytes, both ways", (any, value, bytes) => {
  const codec = any as c.Codec<unknown>;
  expect(codec.encode(value)).toEqual(hex(bytes));
  expect(codec.parse(hex(bytes))).toStrictEqual(value);
});

test("varints decode with a spare group, and round-trip over their whole range", () => {
  expect(c.uvarintLe.parse(hex("80acc7f0b700"))).toBe(15e9);
  expect(c.uvarintBe.parse(hex("80b7f0c7ac00"))).toBe(15e9);
  expect(c.svarintLe.parse(hex("ffd78ee1ef00"))).toBe(-15e9);
  expect(c.svarintBe.parse(hex("80efe18ed800"))).toBe(15e9);
  expect(refusal(() => c.uvarintLe.parse(hex("8080808080808010"))).code).toBe("invalid_bytes");
  const property = fc.property(fc.maxSafeNat(), (n) => {
    for (const codec of [c.uvarintLe, c.uvarintBe]) expect(codec.parse(codec.encode(n))).toBe(n);
    for (const codec of [c.svarintLe, c.svarintBe]) expect(codec.parse(codec.encode(n - 2 ** 52))).toBe(n - 2 ** 52);
  });
  fc.assert(property, { seed: 1 });
});

test("every count of a scale survives a round trip, and a value between two is refused unless rounded", () => {
  const celsius = c.scaled(c.i16be, { factor: 0.01, offset: -273.15 });
  for (let counts = -32_768; counts < 32_768; counts += 7) {
    const value = celsius.parse(c.i16be.encode(counts));
    if (value !== (counts - 27_315) / 100 || c.i16be.parse(celsius.encode(value)) !== counts) expect.fail(`${counts}`);
  }
  expect(refusal(() => celsius.encode(0.005)).reason).toMatch(/steps of 0.01/);
  expect(refusal(() => celsius.encode(1000)).reason).toMatch(/1000 does not fit/);
  expect(c.scaled(c.u8, { factor: 0.5, round: true }).encode(1.3)).toEqual(hex("03"));
});

test("constants and strict padding refuse other bytes, and empty types refuse a value", () => {
  const frame = c.record({ sync: c.constant(c.u8.hex(), 0x7e), loose: c.padding(), _: c.padding(1, { strict: true }) });
  expect(frame.encode({})).toEqual(hex("7e0000"));
  expect(frame.parse(hex("7eff00"))).toStrictEqual({ sync: 0x7e });
  expect(refusal(() => frame.parse(hex("7f0000"))).reason).toBe("expected 0x7e but found 0x7f");
  expect(refusal(() => frame.parse(hex("7e00ff"))).reason).toBe("expected 00 but found ff");
  expect(refusal(() => frame.encodeJson({ sync: 1 })).field).toBe("sync");
  const bits = c.bitStruct({ _: c.paddingBits(1, { value: 1, strict: true }), n: c.bitField(7) });
  expect(refusal(() => bits.parse(hex("00"))).field).toBe("_");
  for (const empty of [c.nothing, c.nullValue]) expect(refusal(() => empty.encodeJson(1)).code).toBe("invalid_value");
});

test("each named CRC gives its catalogue check value", () => {
  const checks = Object.keys(c.CRC_MODELS).map((name) => c.crcFunction(name as c.CrcName)(Buffer.from("123456789")));
  expect(checks).toEqual([
    0xf4, 0xa1, 0xbb3d, 0x4b37, 0x29b1, 0x31c3, 0x2189, 0x906e, 0xcbf43926, 0xe3069283, 0x0376e6e7,
  ]);
  const eeprom = c.crcFunction({ width: 32, polynomial: 0x1edc6f41 });
  expect(eeprom(hex("03415344462d31333337173a83126f3faa5e35"))).toBe(0x3d10bbcb);
  const modbus = c.record({ request: c.bytes(6), crc: c.crc("crc-16/modbus") });
  expect(modbus.encode({ request: hex("01030000000a") })).toEqual(hex("01030000000ac5cd"));
});

const reply = c.record({
  preamble: c.constant(c.bytes(2), hex("ffff")),
  delimiter: c.u8.default(0x86),
  address: c.bitStruct({ primary: c.flag, burst: c.flag, id: c.bitField(38) }),
  command: c.u8,
  count: c.lengthOf(c.u8, "body"),
  body: c.record({ status: c.u16be, unit: c.trailing(c.u8), value: c.trailing(c.f32be) }),
  check: c.xor8({ from: "delimiter" }),
});
const header = { address: { primary: true, burst: false, id: 0x1234000056 }, command: 1 };

test("a frame gets its length and checksum computed, and has them checked", () => {
  const bytes = reply.encode({ ...header, body: { status: 0, unit: 32, value: 123.45 } });
  expect(bytes).toEqual(hex("ffff 86 9234000056 01 07 0000 20 42f6e666 64"));
  expect(reply.encode(reply.parse(bytes))).toEqual(bytes);
  expect(refusal(() => reply.parse(Buffer.from(bytes.with(12, 0x21))))).toMatchObject({ field: "check", offset: 17 });
  expect(refusal(() => reply.encode({ ...reply.parse(bytes), command: 2 })).reason).toMatch(/leave it out/);
});

test("trailing fields end where their length does, and leave no holes", () => {
  expect(reply.parse(reply.encode({ ...header, body: { status: 64 } })).body).toEqual({ status: 64 });
  expect(refusal(() => reply.encode({ ...header, body: { status: 0, value: 1 } })).field).toBe("body.value");
  const cutFloat = refusal(() => reply.parse(hex("ffff 86 9234000056 01 05 0000 20 42f6 00 00 00")));
  expect(cutFloat).toMatchObject({ code: "invalid_bytes", field: "body.value" });
  expect(() => c.record({ a: c.bytes(c.toEnd), b: c.u8 }).encode({ a: [1], b: 2 })).toThrow(/bytes follow/);
  expect(refusal(() => c.sized(c.u8, c.u8).parse(hex("020102"))).reason).toMatch(/content takes 1/);
});

test("a length may count more than its field, and nest within itself", () => {
  interface Tree {
    length?: number;
    children: Tree[];
  }
  const tree: c.Codec<Tree> = c.record({
    length: c.lengthOf(c.u8, "children", { adjust: 1 }),
    children: c.array(
      c.lazy(() => tree),
      c.toEnd,
    ),
  }) as never;
  const deep = Array.from({ length: 60 }).reduce<Tree>((inner) => ({ children: [inner] }), { children: [] });
  expect([...tree.encode(deep)]).toEqual(Array.from({ length: 61 }, (_, index) => 61 - index));
  expect(tree.parse(hex("030101"))).toEqual({ length: 3, children: Array(2).fill({ length: 1, children: [] }) });
});

test("a custom type's own error gains the field's path", () => {
  const even = c.u8.map({
    decode: (half) => half * 2,
    encode(value: number) {
      if (value % 2) throw new Error("it is odd");
      return value / 2;
    },
  });
  expect(() => c.record({ list: c.array(even, 2) }).encode({ list: [2, 3] })).toThrow(
    "Cannot encode list.1: it is odd.",
  );
});

test.each([
  [() => c.record({ on: c.flag }), /bit type/],
  [() => c.bitStruct({ n: c.u8 }), /no bit type/],
  [() => c.bitStruct({ n: c.nibble }), /no whole bytes/],
  [() => c.record({ n: c.lengthOf(c.u8, "bdy"), body: c.u8 }), /no later field/],
  [() => c.record({ sum: c.sum8({ from: "x" }) }), /no earlier field/],
  [() => c.record({ b: c.u8, 1: c.u8 }), /lose its place/],
  [() => c.constant(c.u8, 256), /from 0 to 255/],
])("a wrong description is refused when it is made (%#)", (describe, message) => {
  expect(describe).toThrow(message);
});

test("a switch sees an open enum's name when it is given as a number", () => {
  const kind = c.enumeration(c.u8, { wide: 1 }, { open: true });
  const frame = c.record({ kind, body: c.switchOn("kind", { wide: c.u16be }, c.u8) });
  expect(frame.encode({ kind: 1, body: 2 })).toEqual(hex("010002"));
});
