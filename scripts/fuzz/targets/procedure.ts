import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { parse } from "yaml";
import { scratchFolder } from "../../../e2e/support/scratch.ts";
import { loadProcedure } from "../../../procedure/load.ts";
import { packagePath } from "../../../procedure/package-path.ts";
import { damagedBytes } from "../damaged-bytes.ts";
import { damagedJson } from "../damaged-value.ts";
import { REFUSED, refusal, type Target } from "../target.ts";

const SAMPLES = [
  "examples/power-board",
  "examples/cooling-fan",
  "examples/pressure-transmitter",
  "e2e/operator/procedures/gallery",
];
const YAML_TOKENS = [
  "[",
  "{",
  "- ",
  ": ",
  "? ",
  "&a ",
  "*a",
  "<<: *a\n",
  "!!binary ",
  "!x ",
  "|\n",
  "#",
  "---\n",
  "\t",
  "'",
  "{row.",
];
const CSV_TOKENS = [",", ";", "\t", '""', "\xff\xfe", "sep=;\n"];

interface Damage {
  folder: string;
  name: string;
  bytes: Buffer;
}

function damagesIn(sample: string): fc.Arbitrary<Damage>[] {
  const folder = scratchFolder();
  fs.cpSync(packagePath(sample), folder, { recursive: true });
  const read = (name: string): Buffer => fs.readFileSync(path.join(folder, name));
  const of = (name: string, contents: fc.Arbitrary<Buffer>) => contents.map((bytes) => ({ folder, name, bytes }));
  const yaml = read("procedure.yaml");
  const tables = fs.readdirSync(folder).filter((name) => name.endsWith(".csv"));
  return [
    of("procedure.yaml", damagedBytes([yaml], YAML_TOKENS)),
    of("procedure.yaml", damagedJson([parse(yaml.toString(), { merge: true })])),
    ...tables.map((name) => of(name, damagedBytes([read(name)], CSV_TOKENS))),
  ];
}

/** A procedure is refused with a cause, or loads as plain data. */
export function procedureTarget(): Target<Damage> {
  return {
    inputs: fc.oneof(...SAMPLES.flatMap(damagesIn)),
    async check({ folder, name, bytes }) {
      const file = path.join(folder, name);
      const sound = fs.readFileSync(file);
      fs.writeFileSync(file, bytes);
      const loaded = await loadProcedure(folder, { root: folder })
        .catch(refusal)
        .finally(() => fs.writeFileSync(file, sound));
      assert.deepEqual(Object.keys(Object.prototype), []);
      if (loaded === REFUSED) return "refused";
      assert.ok(JSON.parse(JSON.stringify(loaded.procedure)).main.length > 0);
      return "accepted";
    },
  };
}
