/** Stream parsing must stay linear when bytes come one at a time, as they do from a slow port. */
import assert from "node:assert/strict";
import * as devices from "../station-agent/devices/index.ts";
import { scpiDecoder } from "../station-agent/devices/scpi/message-reader.ts";
import { encodeBlock } from "../station-agent/devices/scpi/values.ts";
import { type Benchmark, cpuInTurns, type Figure } from "./benchmark.ts";

interface Parser {
  /** A stream of about `size` bytes in which only the last byte completes a message. */
  stream(size: number): Buffer;
  decoder(): devices.FrameDecoder<unknown>;
}

const GROWTH = 8;
const maxLength = 2 ** 24;
const LF = Buffer.from("\n");
const HART_REQUEST = { type: "request", long: false, primary: true, burst: false, address: 0, command: 0 } as const;

function framed(framing: devices.Framing, fill: number[]): Parser {
  return { stream: (size) => framing.encode(Buffer.alloc(size, Buffer.from(fill))), decoder: framing.decoder };
}

const PARSERS: Record<string, Parser> = {
  lines: framed(devices.lineFraming({ maxLength }), [0x41]),
  SLIP: framed(devices.slipFraming({ maxLength }), [1, 0xc0, 2, 0xdb]),
  COBS: framed(devices.cobsFraming({ maxLength }), [1, 2, 3, 0]),
  "length prefix": framed(devices.lengthFraming({ maxLength, bytes: 4 }), [1]),
  "SCPI block": {
    stream: (size) => Buffer.concat([encodeBlock(Buffer.alloc(size, LF)), LF]),
    decoder: () => scpiDecoder({ terminator: LF, maxLength, blockTerminator: true }),
  },
  "HART after noise": {
    stream: (size) =>
      Buffer.concat([
        Buffer.alloc(size, Buffer.from([0xff, 0xff, 0])),
        devices.encodeHartFrame({ ...HART_REQUEST, body: LF }),
      ]),
    decoder() {
      const parser = new devices.HartFrameParser();
      return (chunk) => parser.push(chunk);
    },
  },
};

function figureOf(name: string, parser: Parser, size: number): Figure {
  // Both workloads take the same number of bytes, so that neither is too short to time.
  const feed = (length: number, times: number) => {
    const stream = parser.stream(length);
    const piece = Buffer.alloc(1);
    return () => {
      const decode = parser.decoder();
      let messages = 0;
      for (let at = 0; at < stream.length * times; at++) {
        piece[0] = stream[at % stream.length] ?? 0;
        messages += decode(piece).length;
      }
      assert.equal(messages, times);
    };
  };
  const [short = 0, long = 0] = cpuInTurns(7, [feed(size, GROWTH), feed(size * GROWTH, 1)]);
  return {
    name: `${name}, one byte at a time: cost of a byte in a message ${GROWTH} times as long`,
    value: long / short,
    unit: "× the shorter",
    atMost: 1.5,
    detail: `${((size * GROWTH) / long / 1000).toFixed(1)} MB a CPU second`,
  };
}

const benchmark: Benchmark = async ({ quick }) =>
  Object.entries(PARSERS).map(([name, parser]) => figureOf(name, parser, quick ? 16_384 : 131_072));

export default benchmark;
