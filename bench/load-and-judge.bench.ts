/** Loading a procedure and judging a series must both be linear: ten times the size costs at most twelve times the time. */
import fs from "node:fs";
import { allPhases } from "../core/format/walk.ts";
import { judgeMeasurement } from "../core/limits/judge.ts";
import { scratchFolder } from "../e2e/support/scratch.ts";
import { loadProcedure } from "../procedure/load.ts";
import { type Benchmark, type Figure, timeInTurns } from "./benchmark.ts";

const SERIES = "{name: Wave, y_axis: [{key: v, min: -2, max: 2, aggregations: [{type: rms, max: 1}, {type: std}]}]}";

function procedureOf(phases: number, measurement: string): string {
  const lines = Array.from(
    { length: phases },
    (_, index) => `  - {name: Phase ${index}, python: a, measurements: [${measurement}]}`,
  );
  return scratchFolder({ "procedure.yaml": `name: Large\nmain:\n${lines.join("\n")}\n`, "a.py": "def a(): pass" });
}

async function tenfold(name: string, rounds: number, small: () => unknown, large: () => unknown): Promise<Figure> {
  // The small one runs ten times in a turn, since on a busy machine a short turn is seldom interrupted and a long one is.
  const tenSmall = async () => {
    for (let count = 0; count < 10; count++) await small();
  };
  await timeInTurns(2, { tenSmall, large });
  const ms = await timeInTurns(rounds, { tenSmall, large });
  const smallMs = ms.tenSmall / 10;
  const detail = `${ms.large.toFixed(1)} ms against ${smallMs.toFixed(1)} ms`;
  return { name, value: ms.large / smallMs, unit: "× a tenth of the size", atMost: 12, detail };
}

const benchmark: Benchmark = async ({ quick }) => {
  const rounds = quick ? 3 : 15;
  const scalar = "{name: V, min: 1, max: 2}";
  const [small, large, wave] = [procedureOf(100, scalar), procedureOf(1000, scalar), procedureOf(1, SERIES)] as const;
  try {
    const spec = allPhases((await loadProcedure(wave)).procedure.main)[0]?.measurements[0];
    if (!spec) throw new Error("The series was not loaded.");
    const judging = (length: number) => {
      const data = Array.from({ length }, (_, index) => Math.sin(index));
      return () => judgeMeasurement(spec, { x_axis: { data }, y_axis: { v: { data } } });
    };
    return [
      await tenfold(
        "Load 1,000 phases",
        rounds,
        () => loadProcedure(small),
        () => loadProcedure(large),
      ),
      await tenfold("Judge 100,000 points", rounds, judging(10_000), judging(100_000)),
    ];
  } finally {
    for (const folder of [small, large, wave]) fs.rmSync(folder, { recursive: true });
  }
};

export default benchmark;
