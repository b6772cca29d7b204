/** `jigline run` of one phase, from a new process to its exit. The TypeScript bundle's cache is warm. */
import { execFileSync } from "node:child_process";
import type { Language } from "../core/format/procedure.ts";
import { JIGLINE_BIN } from "../e2e/support/command.ts";
import { TEST_PYTHON } from "../e2e/support/peer-list.ts";
import { type Benchmark, timeInTurns } from "./benchmark.ts";
import { measuringPhases, procedureFolder } from "./warm-engine.ts";

function node(...args: string[]): void {
  execFileSync(process.execPath, args, { env: { ...process.env, JIGLINE_PYTHON: TEST_PYTHON }, stdio: "pipe" });
}

function runOf(language: Language): () => void {
  const folder = procedureFolder(measuringPhases(language, 1));
  return () => node(JIGLINE_BIN, "run", folder, "--json", "--data", folder);
}

const benchmark: Benchmark = async ({ quick }) => {
  const workloads = { bare: () => node("-e", "0"), TypeScript: runOf("typescript"), Python: runOf("python") };
  await timeInTurns(2, workloads);
  const ms = await timeInTurns(quick ? 5 : 25, workloads);
  return (["TypeScript", "Python"] as const).map((name) => ({
    name: `one phase in ${name}`,
    value: ms[name] / ms.bare,
    unit: "× node -e 0",
    atMost: 6,
    detail: `${ms[name].toFixed(0)} ms against ${ms.bare.toFixed(0)} ms`,
  }));
};
export default benchmark;
