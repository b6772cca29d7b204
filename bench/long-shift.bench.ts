/** `jigline run --count 5000`: the memory and open files of the whole process tree, after warm-up and at the end. */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Language } from "../core/format/procedure.ts";
import { JIGLINE_BIN } from "../e2e/support/command.ts";
import { TEST_PYTHON } from "../e2e/support/peer-list.ts";
import { type Benchmark, type Figure, median } from "./benchmark.ts";
import { type ProcessUse, processUse } from "./process-use.ts";
import { codeOf, LANGUAGES, measuringPhases, procedureFolder } from "./warm-engine.ts";

const SAMPLES = 50;

async function sampleShift(language: Language, units: number): Promise<ProcessUse[]> {
  const plugs = [{ name: "Oven", ...codeOf(language, "Oven") }];
  const folder = procedureFolder({ ...measuringPhases(language, 20), plugs });
  // A few more, so that the processes are still there for the last sample.
  const args = [JIGLINE_BIN, "run", folder, "--json", "--data", folder, "--count", String(units + 100)];
  const child = spawn(process.execPath, args, { env: { ...process.env, JIGLINE_PYTHON: TEST_PYTHON } });
  const samples: ProcessUse[] = [];
  let passed = 0;
  for await (const line of createInterface({ input: child.stdout })) {
    if (!line.startsWith('{"type":"run_finished","outcome":"PASS"')) continue;
    if (++passed <= units && passed % (units / SAMPLES) === 0) samples.push(processUse(child.pid));
  }
  if (samples.length < SAMPLES) throw new Error(`Only ${passed} of ${units} units passed.`);
  return samples;
}

const benchmark: Benchmark = async ({ quick }) => {
  const units = quick ? 1000 : 5000;
  const figures: Figure[] = [];
  for (const language of LANGUAGES) {
    const samples = await sampleShift(language, units);
    const growth = (name: string, key: keyof ProcessUse, atMost: number): Figure => {
      const [early = 0, late = 0] = [samples.slice(10, 20), samples.slice(-10)].map((fifth) =>
        median(fifth.map((use) => use[key])),
      );
      const detail = `${late.toFixed(0)} against ${early.toFixed(0)}`;
      return {
        name: `${units} units in ${language}, ${name}`,
        value: late / early,
        unit: "× the second fifth",
        atMost,
        detail,
      };
    };
    figures.push(growth("megabytes", "megabytes", 1.1), growth("open files", "openFiles", 1.1));
  }
  return figures;
};
export default benchmark;
