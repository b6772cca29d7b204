// Each test is a way in which the `protodef` package gives wrong bytes or values with no error.
import { describe, expect, test } from "vitest";
import { container, hex, protoCodec, refusal } from "../../../e2e/support/codec.ts";
import { ProtoDef, ProtoDefCompiler, type TypeDefinition } from "../index.ts";

const bitfield = (...fields: [string, number, boolean?][]): TypeDefinition => [
  "bitfield",
  fields.map(([name, size, signed = false]) => ({ name, size, signed })),
];

describe("bit fields", () => {
  test("every width, sign and alignment keeps its limits and refuses one past them", () => {
    for (let size = 1; size <= 64; size++) {
      for (const signed of [false, true]) {
        const codec = protoCodec(bitfield(["lead", 1 + (size % 7)], ["n", size, signed]));
        const [min, max] = signed
          ? [-(2n ** BigInt(size - 1)), 2n ** BigInt(size - 1) - 1n]
          : [0n, 2n ** BigInt(size) - 1n];
        for (const n of [min, max]) {
          expect(codec.parse(codec.encode({ lead: 1, n }))).toEqual({ lead: 1, n: size > 53 ? n : Number(n) });
        }
        for (const n of [min - 1n, max + 1n]) expect(refusal(() => codec.encode({ lead: 1, n })).field).toBe("n");
      }
    }
  });

  test("32 set bits and a 38-bit address decode to their true values", () => {
    expect(protoCodec(bitfield(["n", 32])).parse(hex("ffffffff"))).toEqual({ n: 0xffffffff });
    const address = protoCodec(bitfield(["master", 1], ["burst", 1], ["id", 38]));
    expect(address.parse(hex("9234000056"))).toEqual({ master: 1, burst: 0, id: 0x1234000056 });
  });
});

test("a mapper refuses an unknown name and an unknown value", () => {
  const codec = protoCodec(container({ mode: ["mapper", { type: "u8", mappings: { 0: "off", "0x10": "on" } }] }));
  expect(codec.encode({ mode: "on" })).toEqual(hex("10"));
  for (const mode of ["standby", "toString", 0, undefined]) {
    expect(refusal(() => codec.encode({ mode }))).toMatchObject({ code: "invalid_value", field: "mode" });
  }
  expect(refusal(() => codec.parse(hex("07")))).toMatchObject({ code: "invalid_bytes", field: "mode" });
});

describe.each([
  ["array", { type: "u8" }, [1, 2, 3]],
  ["buffer", {}, Buffer.of(1, 2, 3)],
  ["pstring", {}, "\x01\x02\x03"],
])("the length of a %s", (kind, typeArgs, items) => {
  const counted = (n: unknown) => protoCodec(container({ n, items: [kind, { ...typeArgs, count: "n" }] }));

  test("is computed when its count field is left out, and checked when it is given", () => {
    const codec = counted(["count", { type: "u8", countFor: "items" }]);
    expect(codec.encode({ items })).toEqual(hex("03010203"));
    expect(refusal(() => codec.encode({ n: 2, items })).field).toBe("n");
  });

  test("must agree with a plain length field", () => {
    expect(counted("u8").encode({ n: 3, items })).toEqual(hex("03010203"));
    for (const n of [1, 4]) expect(refusal(() => counted("u8").encode({ n, items })).field).toBe("items");
  });

  test("must be its fixed count", () => {
    for (const count of [2, 4]) {
      expect(refusal(() => protoCodec([kind, { ...typeArgs, count }]).encode(items)).reason).toMatch(/got 3/);
    }
  });

  test("is refused when negative or beyond the cap, instead of being waited for", () => {
    const codec = protoCodec([kind, { ...typeArgs, countType: "i32" }]);
    expect(refusal(() => codec.parse(hex("ffffffff"))).code).toBe("invalid_bytes");
    expect(refusal(() => codec.parse(hex("7fffffff"))).code).toBe("too_large");
  });
});

const WIDTHS = [8, 16, 24, 32, 64].flatMap((bits) =>
  ["u", "i", "lu", "li"].map((kind) => [`${kind}${bits}`, bits] as const),
);
const INTEGERS = [...WIDTHS.map(([type]) => type), "varint", "varint64", "varint128", "zigzag32", "zigzag64"];

test.each([...INTEGERS, "f32", "f64", "bool", "cstring"])("a missing or mistyped %s names its field", (type) => {
  const codec = protoCodec(container({ list: ["array", { count: 1, type: container({ n: type }) }] }));
  for (const n of [undefined, null, {}, type === "cstring" ? 1 : "1"]) {
    expect(refusal(() => codec.encode({ list: [{ n }] }))).toMatchObject({ code: "invalid_value", field: "list.0.n" });
  }
});

test.each(INTEGERS)("%s refuses what is no whole number", (type) => {
  for (const n of [1.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 53, true]) {
    expect(refusal(() => protoCodec(type).encode(n)).code).toBe("invalid_value");
  }
});

test.each(WIDTHS)("%s takes its limits and refuses one past them", (type, bits) => {
  const codec = protoCodec(type);
  const min = type.includes("i") ? -(2n ** BigInt(bits - 1)) : 0n;
  const max = min + 2n ** BigInt(bits) - 1n;
  for (const n of [min, max]) expect(String(codec.parse(codec.encode(n)))).toBe(String(n));
  for (const n of [min - 1n, max + 1n]) expect(refusal(() => codec.encode(n)).code).toBe("invalid_value");
});

test("values that would be changed on the way are refused", () => {
  const cases: [TypeDefinition, unknown][] = [
    ["f32", 1e39],
    ["varint", 2 ** 32],
    ["varint64", -1n],
    ["cstring", "a\0b"],
    ["cstring", "\ud800"],
    [["pstring", { countType: "u8", encoding: "latin1" }], "Ω"],
    [["pstring", { countType: "u8", encoding: "ascii" }], "é"],
    [["pstring", { countType: "u8" }], "x".repeat(256)],
    [["buffer", { count: 1 }], [256]],
    [["bitflags", { type: "u8", flags: ["ready"] }], { raedy: true }],
  ];
  for (const [type, value] of cases) expect(refusal(() => protoCodec(type).encode(value)).code).toBe("invalid_value");
  expect(refusal(() => protoCodec("cstring").parse(hex("ff00"))).code).toBe("invalid_bytes");
  expect(refusal(() => protoCodec("varint").parse(hex("ffffffff7f"))).code).toBe("invalid_bytes");
});

test("a flag that is cleared in a decoded value is cleared on the wire, and unnamed bits stay", () => {
  const codec = protoCodec(["bitflags", { type: "i8", shift: true, flags: { ready: 0, fault: 7 } }]);
  const decoded = codec.parse(hex("91")) as object;
  expect(codec.encode({ ...decoded, ready: false })).toEqual(hex("90"));
  expect(codec.encode({ fault: true })).toEqual(hex("80"));
});

test("a switch with no match and no default is refused both ways", () => {
  const codec = protoCodec(
    container({ kind: "cstring", body: ["switch", { compareTo: "kind", fields: { a: "u8" } }] }),
  );
  for (const kind of ["b", "constructor", "__proto__"]) {
    expect(refusal(() => codec.encode({ kind, body: 1 })).field).toBe("body");
    expect(refusal(() => codec.parse(Buffer.from(`${kind}\0\x01`))).code).toBe("invalid_bytes");
  }
});

test("any text can name a field or type, and none of it reaches generated code", () => {
  const names = [
    "loop-current",
    "class",
    "buffer",
    "value",
    "a b",
    '"]; throw 1; //',
    "`\\\n",
    "flat",
    "constructor",
    "7",
  ];
  const compiler = new ProtoDefCompiler();
  compiler.addTypes(Object.fromEntries(names.map((name) => [name, "u8"])));
  compiler.addTypes({ packet: ["container", names.map((name) => ({ name, type: name }))] });
  const printed: string[] = [];
  const { log } = console;
  console.log = (source) => printed.push(source);
  const proto = compiler.compileProtoDefSync({ printCode: true });
  console.log = log;
  const value = Object.fromEntries(names.map((name, index) => [name, index]));
  expect(proto.createPacketBuffer("packet", value)).toEqual(Buffer.from([...names.keys()]));
  expect(proto.parsePacketBuffer("packet", Buffer.from([...names.keys()])).data).toStrictEqual(value);
  expect(printed.join()).toMatch(/read9/);
  expect(printed.join()).not.toMatch(/loop-current|throw 1/);
  expect(() => protoCodec(["container", [{ name: "__proto__", type: "u8" }]])).toThrow(/cannot name a field/);
});

test("short input names the field, its offset and the bytes that are needed", () => {
  const codec = protoCodec(container({ id: "u8", body: container({ level: "u32" }) }));
  expect(refusal(() => codec.parse(hex("0102")))).toMatchObject({
    code: "incomplete_bytes",
    partialReadError: true,
    field: "body.level",
    offset: 1,
    needed: 3,
  });
});

test("recursion, empty items and multiplying types end at a cap", () => {
  const proto = new ProtoDef();
  const doubling = Array.from({ length: 60 }, (_, n) => [`t${n + 1}`, container({ a: `t${n}`, b: `t${n}` })]);
  proto.addTypes({
    chain: ["option", "chain"],
    voids: ["array", { countType: "u16", type: ["array", { count: 60_000, type: "void" }] }],
    t0: "void",
    ...Object.fromEntries(doubling),
  });
  expect(refusal(() => proto.parsePacketBuffer("chain", Buffer.alloc(100_000, 1))).code).toBe("too_large");
  const small = (type: string) => proto.codec(type).withLimits({ maxItems: 100_000 });
  expect(refusal(() => small("voids").parse(hex("ffff"))).code).toBe("too_large");
  expect(refusal(() => small("t60").parse(hex(""))).code).toBe("too_large");
});

test("a switch on a misspelt field is refused instead of taking its default", () => {
  const codec = protoCodec(
    container({ kind: "u8", body: ["switch", { compareTo: "knid", fields: {}, default: "u8" }] }),
  );
  expect(refusal(() => codec.parse(hex("0102")))).toMatchObject({ code: "invalid_protocol", field: "body" });
});

test("a switch sees flags as they go on the wire, however they were given", () => {
  const flags = ["bitflags", { type: "u8", flags: ["wide"] }];
  const body = ["switch", { compareTo: "wide", fields: { true: "u16" }, default: "u8" }];
  const codec = protoCodec(container({ anon: flags, body }));
  for (const given of [{ wide: true }, { _value: 1 }])
    expect(codec.encode({ ...given, body: 2 })).toEqual(hex("010002"));
  expect(codec.encode({ body: 2 })).toEqual(hex("0002"));
});
