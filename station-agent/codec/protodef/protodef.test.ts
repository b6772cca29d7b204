import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { container, hex, protoCodec, refusal } from "../../../e2e/support/codec.ts";
import { referenceJson } from "../../../e2e/support/protodef-package.ts";
import * as codec from "../index.ts";

const { ProtoDef, Parser, Serializer, PartialReadError, types, utils } = codec;

test("an anonymous switch puts its fields into the enclosing container", () => {
  const fields = { 0: container({ inner: "u8" }), 1: container({ other: "u8" }), 2: "void" };
  const packet = protoCodec(container({ spare: "u8", tag: "u8", anon: ["switch", { compareTo: "tag", fields }] }));
  expect(packet.parse(hex("000107"))).toStrictEqual({ spare: 0, tag: 1, other: 7 });
  expect(packet.encode({ spare: 0, tag: 0, inner: 9 })).toEqual(hex("000009"));
  expect(packet.parse(hex("0002"))).toStrictEqual({ spare: 0, tag: 2 });
});

test.each(["../header/n", "/header/n"])("the path %s reaches a count in another container", (count) => {
  const header = container({ n: ["count", { type: "u8", countFor: "../body/items" }] });
  const packet = protoCodec(container({ header, body: container({ items: ["array", { count, type: "u8" }] }) }));
  const value = Object.freeze({ header: Object.freeze({}), body: { items: [5, 6] } });
  expect(packet.encode(value)).toEqual(hex("020506"));
  expect(packet.parse(hex("020506"))).toEqual({ header: { n: 2 }, body: { items: [5, 6] } });
});

test.each(["n", "../n"])("an anonymous container finds its host's field as %s", (count) => {
  const packet = protoCodec(container({ n: "u8", anon: container({ data: ["buffer", { count }] }) }));
  expect(packet.encode(packet.parse(hex("01ff")))).toEqual(hex("01ff"));
});

test("a variable can change between messages", () => {
  const proto = new ProtoDef();
  proto.addType(
    "packet",
    container({ id: "u8", body: ["switch", { compareTo: "id", fields: { "/wide": "u16" }, default: "u8" }] }),
  );
  expect(() => proto.createPacketBuffer("packet", { id: 1, body: 2 })).toThrow(/"wide" has not been set/);
  proto.setVariable("wide", 1);
  expect(proto.createPacketBuffer("packet", { id: 1, body: 2 })).toEqual(hex("010002"));
  proto.setVariable("wide", 5);
  expect(proto.createPacketBuffer("packet", { id: 1, body: 2 })).toEqual(hex("0102"));
});

test("types may take parameters, contain themselves, and come from the builder", () => {
  const proto = new ProtoDef();
  proto.addTypes({
    tree: container({ level: "tenths", children: ["list", { of: "tree" }], serial: ["int", { size: "3" }] }),
    list: ["array", { countType: "u8", type: "$of" }],
    tenths: codec.scaled(codec.u8, { factor: 0.1 }),
  });
  const tree = { level: 0.3, children: [{ level: 0.1, children: [], serial: 2 }], serial: 0xffffff };
  expect(proto.createPacketBuffer("tree", tree)).toEqual(hex("03 01 01 00 000002 ffffff"));
  expect(proto.parsePacketBuffer("tree", hex("ee 03 01 01 00 000002 ffffff"), 1)).toMatchObject({
    data: tree,
    metadata: { size: 10 },
  });
});

test("a serializer pipes into a parser, within a namespace of the package's example protocol", async () => {
  const proto = new ProtoDef();
  proto.addProtocol(referenceJson("examples/full_protocol_example.json"), ["login", "toClient"]);
  const sent = { name: "success", params: { uuid: "an id", username: "Operator 1" } };
  const parser = Readable.from([sent, sent]).pipe(new Serializer(proto, "packet")).pipe(new Parser(proto, "packet"));
  expect((await parser.toArray()).map((packet) => packet.data)).toEqual([sent, sent]);
});

test.each([
  ["invalid_bytes", "01 01 01 09"],
  ["incomplete_bytes", "01 01 01 02"],
])("a parser hands over every good packet before it fails with %s", async (code, input) => {
  const proto = new ProtoDef();
  proto.addType(
    "packet",
    container({ id: "u8", body: ["switch", { compareTo: "id", fields: { 1: "void", 2: "u8" } }] }),
  );
  const parser = Readable.from([hex(input)]).pipe(new Parser(proto, "packet"));
  const received: unknown[] = [];
  async function drain(): Promise<void> {
    for await (const packet of parser) received.push(packet.data);
  }
  await expect(drain()).rejects.toMatchObject({ code, buffer: hex(input).subarray(3) });
  expect(received).toHaveLength(3);
});

const repeated: codec.TypeFunctions = [
  function read(buffer, offset, { times }: { times: string }, context = {}) {
    const count = utils.getField(times, context) as number;
    if (offset + count > buffer.length) throw new PartialReadError();
    return { value: this.read(buffer, offset, "u8", context).value, size: count };
  },
  (value: number, buffer, offset, { times }: { times: string }, context = {}) => {
    const end = offset + (utils.getField(times, context) as number);
    buffer.fill(value, offset, end);
    return end;
  },
  (_value, { times }: { times: string }, context = {}) => utils.getField(times, context) as number,
];

test("a custom type gets its arguments and context, and can ask for more bytes", () => {
  const proto = new ProtoDef();
  proto.addTypes({
    repeated: "native",
    packet: container({ n: "u8", in: container({ fill: ["repeated", { times: "../n" }] }) }),
  });
  expect(refusal(() => proto.parsePacketBuffer("packet", hex("020707"))).code).toBe("invalid_protocol");
  proto.addType("repeated", repeated);
  expect(proto.createPacketBuffer("packet", { n: 2, in: { fill: 7 } })).toEqual(hex("020707"));
  expect(proto.parsePacketBuffer("packet", hex("020707")).data).toEqual({ n: 2, in: { fill: 7 } });
  const short = refusal(() => proto.parsePacketBuffer("packet", hex("0207")));
  expect(short).toBeInstanceOf(PartialReadError);
  expect(short.field).toBe("in.fill");
});

test("a custom type is held to its size and its schema", () => {
  const proto = new ProtoDef();
  const read = () => ({ value: 0, size: 2 });
  proto.addType("liar", [read, (_value, _buffer, offset) => offset + 1, 2, { enum: ["liar"] }]);
  expect(refusal(() => proto.createPacketBuffer("liar", 0)).reason).toMatch(/promised 2 bytes, and wrote 1/);
  expect(() => proto.addType("use", ["liar", { extra: 1 }])).toThrow(/arguments of "liar"/);
});

test("the built-in types are functions too, and write() leaves a short buffer untouched", () => {
  const proto = new ProtoDef();
  proto.addTypes({ text: types.pstring ?? "", name: ["text", { countType: "u8" }] });
  const buffer = Buffer.alloc(4);
  expect(proto.write("hi", buffer, 1, "name")).toBe(4);
  expect(() => proto.write("long", buffer, 0, "name")).toThrow(/do not fit/);
  expect(buffer).toEqual(hex("00026869"));
  expect(types.u16?.[0].call(proto, buffer, 0)).toEqual({ value: 2, size: 2 });
  expect(proto.createPacketBuffer("i64", [-1, -2])).toEqual(hex("fffffffffffffffe"));
});

test("the compiled form takes native types, and can be made again from its contexts", () => {
  const compiler = new codec.Compiler.ProtoDefCompiler();
  const [read, write, sizeOf] = repeated;
  compiler.addTypesToCompile({ packet: container({ n: "u8", fill: ["repeated", { times: "n" }] }) });
  compiler.addTypes({
    Read: { repeated: ["native", read] },
    Write: { repeated: ["native", write] },
    SizeOf: { repeated: ["native", sizeOf] },
  });
  const { sizeOfCtx, writeCtx, readCtx } = compiler.compileProtoDefSync();
  const again = new codec.CompiledProtodef(sizeOfCtx, writeCtx, readCtx);
  expect(again.createPacketBuffer("packet", { n: 1, fill: 9 })).toEqual(hex("0109"));
  expect(refusal(() => again.createPacketBuffer("packet", { n: 300, fill: 9 })).field).toBe("n");
});

test.each([
  [container({ level: "u17" }), /In packet > level: There is no type "u17"/],
  [["array", { type: "u8" }], /either "count" or "countType"/],
  [["bitfield", [{ name: "n", size: 8, singed: true }]], /singed/],
  [["container", [{ type: "u8" }]], /neither a "name" nor/],
  [container({ "": "u8" }), /empty name/],
  [["cstring", { encoding: "ebcdic" }], /no text encoding/],
  [["switch", { fields: {} }], /compareTo/],
  [Array.from({ length: 5000 }).reduce((inner) => ["option", inner], "u8"), /nested beyond/],
])("a wrong definition is refused when it is added, with its place (%#)", (type, message) => {
  expect(() => new ProtoDef().addType("packet", type as codec.TypeDefinition)).toThrow(message);
});
