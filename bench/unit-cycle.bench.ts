/** A warm unit of 20 phases, journalled and synced, against the least that isolation and durability can cost. */
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../e2e/support/scratch.ts";
import { type Benchmark, timeInTurns } from "./benchmark.ts";
import { measuringPhases, procedureFolder, warmEngine } from "./warm-engine.ts";

const PHASES = 20;

/** One IPC round trip and two appends a phase, and one fsync a unit. */
function startFloor() {
  const folder = scratchFolder({
    "echo.cjs": 'process.on("message", ({ phase }) => process.send({ phase, value: 1.5 }));',
  });
  const child = fork(path.join(folder, "echo.cjs"), { execArgv: [] });
  const journal = fs.openSync(path.join(folder, "journal"), "a");
  return {
    async testUnit() {
      for (let phase = 0; phase < PHASES; phase++) {
        fs.writeSync(journal, `${JSON.stringify({ type: "started", phase })}\n`);
        child.send({ phase });
        const [reply] = await once(child, "message");
        fs.writeSync(journal, `${JSON.stringify({ type: "finished", ...reply })}\n`);
      }
      fs.fsyncSync(journal);
    },
    close() {
      child.kill();
      fs.closeSync(journal);
    },
  };
}

const benchmark: Benchmark = async ({ quick }) => {
  const floor = startFloor();
  const typescript = await warmEngine(procedureFolder(measuringPhases("typescript", PHASES)));
  const python = await warmEngine(procedureFolder(measuringPhases("python", PHASES)));
  const workloads = { floor: floor.testUnit, typescript: typescript.testUnit, python: python.testUnit };
  await timeInTurns(quick ? 100 : 300, workloads);
  const ms = await timeInTurns(quick ? 100 : 500, workloads);
  await Promise.all([floor.close(), typescript.close(), python.close()]);
  const figure = (name: string, unitMs: number, atMost: number) => ({
    name: `${PHASES} phases in ${name}`,
    value: unitMs / ms.floor,
    unit: "× floor",
    atMost,
    detail: `${unitMs.toFixed(2)} ms against ${ms.floor.toFixed(2)} ms`,
  });
  return [figure("TypeScript", ms.typescript, 2.5), figure("Python", ms.python, 3.5)];
};
export default benchmark;
