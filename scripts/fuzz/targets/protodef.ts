import path from "node:path";
import fc from "fast-check";
import { scratchFolder, writeFiles } from "../../../e2e/support/scratch.ts";
import { loadCodec, toJsonValue } from "../../../station-agent/codec/index.ts";
import { damagedBytes } from "../damaged-bytes.ts";
import { damagedJson } from "../damaged-value.ts";
import { answerOf, orRefused, REFUSED, refusal, type Target } from "../target.ts";

const FIELDS = {
  kind: ["mapper", { type: "u8", mappings: { "0": "leaf", "1": "branch" } }],
  count: ["count", { type: "u8", countFor: "items" }],
  bits: [
    "bitfield",
    [
      { name: "a", size: 3, signed: false },
      { name: "b", size: 5, signed: true },
    ],
  ],
  flags: ["bitflags", { type: "u8", flags: ["on", "hot"] }],
  items: ["array", { count: "count", type: ["option", "varint"] }],
  body: ["switch", { compareTo: "kind", fields: { leaf: "name", branch: "node" }, default: "void" }],
  tail: ["buffer", { countType: "u8" }],
};
const PROTOCOL = {
  types: {
    name: ["pstring", { countType: "varint" }],
    node: ["container", Object.entries(FIELDS).map(([name, type]) => ({ name, type }))],
  },
};
/** A branch that holds a leaf. */
const MESSAGE = Buffer.from("0101000101050000000001410001ff", "hex");

/** A protocol file is refused with a cause, or gives a codec that does the same with any bytes. */
export function protodefTarget(): Target<[Buffer, Buffer]> {
  const folder = scratchFolder();
  return {
    inputs: fc.tuple(damagedJson([PROTOCOL]), damagedBytes([MESSAGE], ["\x01", "\x01\0\0\0"])),
    async check([protocol, bytes]) {
      writeFiles(folder, { "protocol.json": protocol });
      const codec = await loadCodec(path.join(folder, "protocol.json"), "node").catch(refusal);
      if (codec === REFUSED) return "refused";
      const decoded = orRefused(() => codec.decode(bytes));
      if (decoded !== REFUSED) orRefused(() => codec.encodeJson(toJsonValue(decoded.value)));
      return answerOf(decoded);
    },
  };
}
