// Usage: npm run bench [-- [--quick] NAME...]. NAME.bench.ts in this folder exports one Benchmark.
import fs from "node:fs";
import os from "node:os";
import { parseArgs } from "node:util";
import ownScratchRoot from "../e2e/support/scratch.ts";
import type { Benchmark, Figure } from "./benchmark.ts";

const SUFFIX = ".bench.ts";

function isMet({ value, atMost = Number.POSITIVE_INFINITY, atLeast = Number.NEGATIVE_INFINITY }: Figure): boolean {
  return value <= atMost && value >= atLeast;
}

function line(figure: Figure): string {
  const { name, value, unit, atMost, atLeast, detail } = figure;
  const bound = atMost !== undefined ? `at most ${atMost}` : atLeast !== undefined ? `at least ${atLeast}` : undefined;
  const target = bound ? ` [${bound}: ${isMet(figure) ? "met" : "MISSED"}]` : "";
  return `  ${name}: ${Number(value.toPrecision(3))} ${unit}${target}${detail ? ` (${detail})` : ""}`;
}

const { values, positionals } = parseArgs({ options: { quick: { type: "boolean" } }, allowPositionals: true });
const names = fs
  .readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const unknown = positionals.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". The benchmarks are ${names.join(", ")}.`);
  process.exit(2);
}

process.on("exit", ownScratchRoot());
console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}`);
for (const name of positionals.length > 0 ? positionals : names) {
  console.log(name);
  const module: { default: Benchmark } = await import(`./${name}${SUFFIX}`);
  const figures = await module.default({ quick: values.quick ?? false });
  for (const figure of figures) console.log(line(figure));
  if (!figures.every(isMet)) process.exitCode = 1;
}
