import assert from "node:assert/strict";
import fs from "node:fs";
import fc from "fast-check";
import { scratchFolder, writeFiles } from "../../../e2e/support/scratch.ts";
import { Journal } from "../../../station-agent/journal/journal.ts";
import { filesUnder, RELEASED } from "../../compatibility/released.ts";
import { damagedBytes } from "../damaged-bytes.ts";
import { damagedValue } from "../damaged-value.ts";
import { REFUSED, refusal, type Target } from "../target.ts";

interface Damage {
  /** Whether the sound journal is that of a PASS. */
  passed: boolean;
  bytes: Buffer;
}

function damagesOf(sound: Buffer): fc.Arbitrary<Damage> {
  const lines = sound.toString().trim().split("\n");
  const fileOf = (texts: readonly string[]): Buffer => Buffer.from(`${texts.join("\n")}\n`);
  const oddEvents = damagedValue([lines.map((line) => JSON.parse(line))]).map((events) =>
    fileOf([events].flat().map((event) => JSON.stringify(event))),
  );
  const passed = JSON.parse(lines.at(-1) ?? "").exit_code === 0;
  const lostLines = fc.subarray(lines, { minLength: lines.length - 3 }).map(fileOf);
  const shuffled = fc.shuffledSubarray(lines).map(fileOf);
  const torn = damagedBytes([sound], ["{", "}", "\0".repeat(512)]);
  return fc.oneof(torn, torn, oddEvents, oddEvents, lostLines, shuffled).map((bytes) => ({ passed, bytes }));
}

/** A journal is refused with a cause, or gives the same records at each reading. No damage makes a PASS. */
export function journalTarget(): Target<Damage> {
  const samples = filesUnder(RELEASED, ".jsonl").filter((file) => file.includes("journal"));
  const dataFolder = scratchFolder();
  const journal = new Journal(dataFolder);
  return {
    inputs: fc.oneof(...samples.map((file) => damagesOf(fs.readFileSync(file)))),
    async check({ passed, bytes }) {
      writeFiles(dataFolder, { "station/journal/outgoing/x.jsonl": bytes });
      const first = await journal.read("x").catch(refusal);
      if (first === REFUSED || first === undefined) return "refused";
      assert.ok(passed || first.records.every(({ outcome }) => outcome !== "PASS"), "Damage made a PASS.");
      assert.deepEqual((await journal.read("x"))?.records, first.records);
      return "accepted";
    },
  };
}
