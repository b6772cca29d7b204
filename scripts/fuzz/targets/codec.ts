import assert from "node:assert/strict";
import fc from "fast-check";
import * as c from "../../../station-agent/codec/index.ts";
import { inPieces, pieceSizes } from "../damaged-bytes.ts";
import { answerOf, orRefused, REFUSED, type Target } from "../target.ts";

type Anything = c.Codec<unknown, unknown>;

const LEAVES = {
  ...{ u8: c.u8, i24le: c.i24le, u64be: c.u64be, f32le: c.f32le, uvarintLe: c.uvarintLe, svarintBe: c.svarintBe },
  bigVarint: c.bigVarint({ signed: true }),
  cstring: c.cstring(),
  utf16: c.string(c.u8, { encoding: "utf16le" }),
  bytes: c.bytes(c.u32be),
  bits: c.bitStruct({ on: c.flag, n: c.bitField(15, { signed: true }) }),
  named: c.enumeration(c.u8, { off: 0, on: 1 }),
  flags: c.flags(c.u8, { low: 1, high: 0x80 }),
  nothing: c.nothing,
};

const BRANCHES = {
  record: (a: c.AnyCodec, b: c.AnyCodec) => c.record({ a, b }),
  array: (a: c.AnyCodec) => c.array(a, c.uvarintLe),
  longArray: (a: c.AnyCodec) => c.array(a, c.u32le),
  optional: (a: c.AnyCodec) => c.optional(c.record({ a })),
  region: (a: c.AnyCodec) => c.sized(c.u8, c.array(a, c.toEnd)),
  choice: (off: c.AnyCodec, on: c.AnyCodec) => c.choice(LEAVES.named, { off, on }),
  checked: (body: c.AnyCodec) => c.record({ size: c.lengthOf(c.u8, "body"), body, check: c.xor8() }),
};

type Shape = keyof typeof LEAVES | [keyof typeof BRANCHES, Shape, Shape];

const keysOf = <Table extends object>(table: Table) => fc.constantFrom(...(Object.keys(table) as (keyof Table)[]));
const { shape } = fc.letrec<{ shape: Shape }>((tie) => ({
  shape: fc.oneof({ maxDepth: 4 }, keysOf(LEAVES), fc.tuple(keysOf(BRANCHES), tie("shape"), tie("shape"))),
}));

/** Mostly small, so that lengths and tags often fit and the decoder gets deep. */
const likelyBytes = fc
  .array(fc.oneof(fc.nat(1), fc.nat(1), fc.nat(4), fc.constant(255), fc.nat(255)), { maxLength: 80, size: "max" })
  .map((bytes) => Buffer.from(bytes));

function codecOf(written: Shape): c.AnyCodec {
  return typeof written === "string" ? LEAVES[written] : BRANCHES[written[0]](codecOf(written[1]), codecOf(written[2]));
}

function firstOfStream(codec: Anything, pieces: Buffer[]): unknown {
  const decoder = codec.decoder();
  for (const piece of pieces) {
    decoder.push(piece);
    const framed = decoder.next();
    if (framed) return framed.value;
  }
  return REFUSED;
}

/** Bytes are refused with a cause, or give a value that encodes again, and that a stream in any pieces gives too. */
export function codecTarget(): Target<[Shape, Buffer, number[]]> {
  return {
    inputs: fc.tuple(shape, likelyBytes, pieceSizes),
    check([written, bytes, sizes]) {
      const codec = orRefused(() => codecOf(written) as Anything);
      if (codec === REFUSED) return "refused";
      const decoded = orRefused(() => codec.decode(bytes));
      const streamed = orRefused(() => firstOfStream(codec, inPieces(bytes, sizes)));
      orRefused(() => codec.dump(bytes));
      if (decoded === REFUSED) assert.equal(streamed, REFUSED);
      else if (decoded.size > 0) assert.deepEqual(streamed, decoded.value);
      // A computed length or checksum is of the bytes as they came, which need not be the shortest spelling.
      if (decoded !== REFUSED && !written.toString().includes("checked")) {
        assert.deepEqual(codec.parse(codec.encode(decoded.value)), decoded.value);
      }
      return answerOf(decoded);
    },
  };
}
