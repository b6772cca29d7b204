// Usage: npm run faults [-- --seed N --faults N --stations N --servers N]. See docs/reliability.md.
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { z } from "zod";
import ownScratchRoot from "../../e2e/support/scratch.ts";
import { runRound } from "./round.ts";

const whole = (least: number, most: number) => z.coerce.number().int().min(least).max(most);
const flags = z.object({
  seed: whole(0, 2 ** 31).default(() => randomInt(2 ** 31)),
  faults: whole(1, 100_000).default(500),
  stations: whole(1, 20).default(3),
  servers: whole(1, 3).default(2),
});

const options = Object.fromEntries(Object.keys(flags.shape).map((name) => [name, { type: "string" } as const]));
const parsed = flags.safeParse(parseArgs({ options }).values);
if (!parsed.success || process.platform !== "linux") {
  console.error(parsed.error ? z.prettifyError(parsed.error) : "The faults are made with Linux's /proc and mounts.");
  process.exit(2);
}

const removeScratch = ownScratchRoot();
const interrupt = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => interrupt.abort());

console.log(
  `npm run faults -- ${Object.entries(parsed.data)
    .map(([name, value]) => `--${name} ${value}`)
    .join(" ")}`,
);
const report = await runRound({ ...parsed.data, signal: interrupt.signal, say: console.log });

const listed = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([name, count]) => `  ${String(count).padStart(5)}  ${name}`)
    .join("\n");
console.log(`\nFaults, in ${report.seconds} s (full disk: ${report.fullDisk})\n${listed(report.faults)}`);
console.log(`\nChecked\n${listed(report.checked)}\n`);
for (const [promise, breaches] of Object.entries(report.promises)) {
  console.log(`${breaches.length === 0 ? "kept  " : "BROKEN"}  ${promise}`);
  for (const breach of breaches.slice(0, 10)) console.log(`          ${breach}`);
  if (breaches.length > 0) process.exitCode = 1;
}
if (process.exitCode) console.log(`\nThe logs and the database are in ${report.folder}`);
else removeScratch();
