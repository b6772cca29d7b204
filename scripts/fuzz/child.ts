// Runs targets inside the memory cap that fuzz.ts sets. It reports by JSON lines, so that a crash or a hang shows where.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { messageOf } from "../../core/errors/error.ts";
import { CAPS, type FuzzOptions, type FuzzResult, type Progress } from "./fuzz.ts";
import { TARGETS } from "./table.ts";
import type { Target } from "./target.ts";

const SHOWN_CHARACTERS = 600;

const { seed, rounds, targets, folder }: FuzzOptions & { folder: string } = JSON.parse(process.argv[2] ?? "");
const report = (progress: Progress) =>
  fs.appendFileSync(path.join(folder, "progress"), `${JSON.stringify(progress)}\n`);

/** CPU time and not the clock, so that a busy machine makes no finding. */
async function withinCaps({ check }: Target, input: unknown) {
  const before = process.cpuUsage();
  const answer = await check(input);
  const { user, system } = process.cpuUsage(before);
  if ((user + system) / 1000 > CAPS.cpuMs) throw new Error(`It took more than ${CAPS.cpuMs} ms of CPU time.`);
  if (process.resourceUsage().maxRSS / 1024 > CAPS.processMiB) throw new Error(`It took over ${CAPS.processMiB} MiB.`);
  return answer;
}

function describeFinding(name: string, input: unknown, error: unknown): string {
  const file = path.join(folder, `${name}.input`);
  fs.writeFileSync(file, Buffer.isBuffer(input) ? input : fc.stringify(input));
  const cause = error instanceof Error ? error.stack : messageOf(error);
  return `${cause?.slice(0, SHOWN_CHARACTERS * 2)}\nThe input is in ${file}`;
}

for (const [name, { cases, open }] of Object.entries(TARGETS).filter(([each]) => targets.includes(each))) {
  report({ at: `${name}, opening` });
  const target = await open();
  const result: FuzzResult = { name, accepted: 0, refused: 0 };
  let tried = 0;
  const property = fc.asyncProperty(target.inputs, async (input) => {
    report({ at: `${name}, case ${++tried}` });
    result[await withinCaps(target, input)]++;
  });
  const { failed, counterexample, errorInstance } = await fc.check(property, { seed, numRuns: cases * rounds });
  if (failed) result.finding = describeFinding(name, counterexample?.[0], errorInstance);
  await target.close?.();
  report({ result });
}
process.exit();
