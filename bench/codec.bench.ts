// The codec against the `protodef` package's compiler, through the packet API of each, on the same ProtoDef JSON.
import assert from "node:assert/strict";
import { type PacketApi, referenceCompiled } from "../e2e/support/protodef-package.ts";
import { array, cstring, ProtoDefCompiler, record, u16be, u32be } from "../station-agent/codec/index.ts";
import { type Benchmark, cpuInTurns, type Figure } from "./benchmark.ts";

const FRAMES = 1024;

const container = (fields: Record<string, unknown>) => [
  "container",
  Object.entries(fields).map(([name, type]) => ({ name, type })),
];

const TYPES = {
  flatFrame: container({
    sync: "u8",
    address: "u8",
    sequence: "u16",
    uptime: "u32",
    pressure: "f32",
    current: "f32",
    temperature: "i16",
    supply: "lu16",
    status: "u16",
    check: "u16",
  }),
  nestedFrame: container({
    header: container({
      kind: ["mapper", { type: "u8", mappings: { 1: "reading", 2: "alarm" } }],
      flags: ["bitfield", [1, 3, 12].map((size) => ({ name: `bits${size}`, size, signed: false }))],
      sequence: "varint",
    }),
    tag: ["pstring", { countType: "u8" }],
    channels: ["array", { countType: "u8", type: container({ id: "u8", unit: "u8", level: "f32" }) }],
    mode: "u8",
    detail: ["switch", { compareTo: "mode", fields: { 0: "u16", 1: container({ low: "i16", high: "i16" }) } }],
    spare: ["option", "u32"],
  }),
};

const SAMPLES = {
  flatFrame: (n: number) => ({
    sync: 0x7e,
    address: n % 256,
    sequence: n * 61,
    uptime: n * 1_000_003,
    pressure: n / 8,
    current: 4 + n / 64,
    temperature: n - 500,
    supply: 24_000 + n,
    status: n % 7,
    check: (n * 31) % 65_536,
  }),
  nestedFrame: (n: number) => ({
    header: { kind: n % 3 ? "reading" : "alarm", flags: { bits1: n % 2, bits3: n % 8, bits12: n }, sequence: n * 37 },
    tag: `PT-${n}`,
    channels: Array.from({ length: 2 + (n % 5) }, (_, id) => ({ id, unit: 7, level: n + id / 4 })),
    mode: n % 2,
    detail: n % 2 ? { low: -n, high: n } : n,
    spare: n % 4 ? n * 1000 : undefined,
  }),
};

/** Holds each result, so that V8 cannot skip making it. */
const kept: unknown[] = new Array(FRAMES);

function against(ours: PacketApi, theirs: PacketApi, type: keyof typeof TYPES, passes: number): Figure[] {
  const values = Array.from({ length: FRAMES }, (_, n) => SAMPLES[type](n));
  const frames = values.map((value) => theirs.createPacketBuffer(type, value));
  for (const [n, frame] of frames.entries()) {
    assert.deepEqual(ours.createPacketBuffer(type, values[n]), frame);
    assert.deepEqual(ours.parsePacketBuffer(type, frame).data, theirs.parsePacketBuffer(type, frame).data);
  }
  const steps = {
    decode: (api: PacketApi, n: number) => api.parsePacketBuffer(type, frames[n] as Buffer),
    encode: (api: PacketApi, n: number) => api.createPacketBuffer(type, values[n]),
  };
  return Object.entries(steps).map(([direction, step]) => {
    const run = (api: PacketApi) => () => {
      for (let count = 0; count < passes * FRAMES; count++) kept[count % FRAMES] = step(api, count % FRAMES);
    };
    const [own = 0, other = 0] = cpuInTurns(9, [run(ours), run(theirs)]);
    const rate = (ms: number): string => ((passes * FRAMES) / ms / 1000).toFixed(2);
    const detail = `${rate(own)} against ${rate(other)} million frames a CPU second`;
    return {
      name: `${type.replace("Frame", " frame")}, ${direction}`,
      value: other / own,
      unit: "× protodef compiled",
      atLeast: 1,
      detail,
    };
  });
}

/** One long message of fields whose sizes are not known ahead, which a parser that starts again makes quadratic. */
function byteByByte(items: number): Figure {
  const log = record({ entries: array(record({ code: u16be, text: cstring() }), u32be), note: cstring() });
  const feed = (count: number) => {
    const entries = Array.from({ length: count }, (_, code) => ({ code, text: "overrange" }));
    const bytes = log.encode({ entries, note: "n".repeat(count * 4) });
    return () => {
      const decoder = log.decoder();
      for (let at = 0; at < bytes.length; at++) {
        decoder.push(bytes.subarray(at, at + 1));
        kept[0] = decoder.next();
      }
      assert.ok(kept[0]);
    };
  };
  const [short = 0, long = 0] = cpuInTurns(5, [feed(items), feed(items * 8)]);
  return {
    name: "stream, one byte at a time: cost of a byte in a message 8 times as long",
    value: long / 8 / short,
    unit: "× the shorter",
    atMost: 1.5,
    detail: `${items * 16} bytes in ${short.toFixed(0)} ms, ${items * 128} in ${long.toFixed(0)} ms`,
  };
}

const benchmark: Benchmark = async ({ quick }) => {
  const compiler = new ProtoDefCompiler();
  compiler.addTypes(TYPES);
  const [ours, theirs] = [compiler.compileProtoDefSync(), referenceCompiled(TYPES)];
  const passes = quick ? 20 : 150;
  return [
    ...against(ours, theirs, "flatFrame", passes),
    ...against(ours, theirs, "nestedFrame", passes),
    byteByByte(quick ? 100 : 500),
  ];
};

export default benchmark;
