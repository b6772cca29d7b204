import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { binpack } from "../../../station-agent/codec/index.ts";
import { damagedBytes } from "../damaged-bytes.ts";
import { answerOf, refusal, type Target } from "../target.ts";

const capture = binpack.define({
  header: "capture",
  version: "1.0",
  fields: { settings: binpack.json(), note: binpack.string(), samples: binpack.compressed(binpack.bytes()) },
});

async function readAll(file: string): Promise<unknown[]> {
  const reader = await capture.open(file);
  try {
    return [await reader.get("settings"), await reader.get("note"), await reader.get("samples")];
  } finally {
    await reader.close();
  }
}

/** A container is read, or refused with a cause. */
export async function binpackTarget(): Promise<Target<Buffer>> {
  const file = path.join(scratchFolder(), "capture.bin");
  const writer = await capture.create(file);
  await writer.set("settings", { rate: 48_000, channels: [1, 2] });
  await writer.set("note", "25 °C");
  await writer.set("samples", Buffer.alloc(100_000, "abc"));
  await writer.close();
  return {
    inputs: damagedBytes([fs.readFileSync(file)], ["\xff", "\x80", "[", "BZh9"]),
    async check(bytes) {
      fs.writeFileSync(file, bytes);
      return answerOf(await readAll(file).catch(refusal));
    },
  };
}
