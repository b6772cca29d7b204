import fs from "node:fs";
import path from "node:path";
import { startProgram } from "../../e2e/support/command.ts";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { packagePath } from "../../procedure/package-path.ts";

/** What one input may cost. `silenceMs` catches a case that never ends, and so is never timed. */
export const CAPS = { cpuMs: 5000, heapMiB: 512, processMiB: 1536, silenceMs: 120_000 };

export interface FuzzOptions {
  seed: number;
  rounds: number;
  targets: string[];
}

export interface FuzzResult {
  name: string;
  accepted: number;
  refused: number;
  finding?: string;
}

export type Progress = { at?: string; result?: FuzzResult };

/** A crash or a hang is a finding too, and ends the run. */
export async function fuzz(options: FuzzOptions): Promise<FuzzResult[]> {
  const folder = scratchFolder({ progress: "" });
  const file = path.join(folder, "progress");
  const flags = [`--max-old-space-size=${CAPS.heapMiB}`, "--import", "tsx"];
  const args = [...flags, packagePath("scripts/fuzz/child.ts"), JSON.stringify({ ...options, folder })];
  const { child, finished } = startProgram(process.execPath, args, { cwd: packagePath() });
  const watchdog = setInterval(() => {
    if (Date.now() - fs.statSync(file).mtimeMs > CAPS.silenceMs) child.kill("SIGKILL");
  }, 1000);
  const { code, stderr } = await finished.finally(() => clearInterval(watchdog));
  const lines = fs.readFileSync(file, "utf8").split("\n").filter(Boolean);
  const progress = lines.map((line): Progress => JSON.parse(line));
  const results = progress.flatMap(({ result }) => result ?? []);
  if (code === 0) return results;
  const finding = `It crashed or hung (exit ${code}): ${stderr.slice(-2000)}`;
  return [...results, { name: progress.at(-1)?.at ?? "start", accepted: 0, refused: 0, finding }];
}
