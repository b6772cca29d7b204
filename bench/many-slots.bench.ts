/** 32 slots that each wait 2 s on a plug of their own, against one such slot. */
import type { Language } from "../core/format/procedure.ts";
import { type Benchmark, type Figure, timeInTurns } from "./benchmark.ts";
import { processUse } from "./process-use.ts";
import { codeOf, LANGUAGES, procedureFolder, warmEngine } from "./warm-engine.ts";

const SLOTS = 32;

async function warmSlots(language: Language, slots: number) {
  const plugs = [{ name: "Oven", ...codeOf(language, "Oven") }];
  const main = [{ name: "Soak", ...codeOf(language, "soak") }];
  const engine = await warmEngine(procedureFolder({ execution: { slots }, plugs, main }));
  await engine.testUnit();
  return engine;
}

const benchmark: Benchmark = async ({ quick }) => {
  const figures: Figure[] = [];
  for (const language of LANGUAGES) {
    const one = await warmSlots(language, 1);
    const before = processUse();
    const many = await warmSlots(language, SLOTS);
    const ms = await timeInTurns(quick ? 1 : 3, { one: one.testUnit, many: many.testUnit });
    const megabytes = processUse().megabytes - before.megabytes;
    await Promise.all([one.close(), many.close()]);
    const detail = `${ms.many.toFixed(0)} ms against ${ms.one.toFixed(0)} ms`;
    figures.push(
      { name: `${SLOTS} slots in ${language}`, value: ms.many / ms.one, unit: "× one slot", atMost: 1.25, detail },
      {
        name: `memory a slot in ${language}`,
        value: megabytes / SLOTS,
        unit: "MB",
        detail: "a worker and a plug host",
      },
    );
  }
  return figures;
};
export default benchmark;
