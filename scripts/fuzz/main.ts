// Usage: npm run fuzz [-- --seed N --rounds N TARGET...]. See docs/reliability.md.
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import ownScratchRoot from "../../e2e/support/scratch.ts";
import { fuzz } from "./fuzz.ts";
import { TARGETS } from "./table.ts";

const names = Object.keys(TARGETS);
const { values, positionals } = parseArgs({
  options: { seed: { type: "string", default: String(randomInt(2 ** 31)) }, rounds: { type: "string", default: "20" } },
  allowPositionals: true,
});
const [seed, rounds] = [Number(values.seed), Number(values.rounds)];
if (
  !Number.isInteger(seed) ||
  !Number.isInteger(rounds) ||
  rounds < 1 ||
  !positionals.every((name) => names.includes(name))
) {
  console.error(`--seed and --rounds take whole numbers, and the targets are ${names.join(", ")}.`);
  process.exit(2);
}

const removeScratch = ownScratchRoot();
const targets = positionals.length > 0 ? positionals : names;
console.log(`npm run fuzz -- --seed ${seed} --rounds ${rounds} ${targets.join(" ")}`);
for (const { name, accepted, refused, finding } of await fuzz({ seed, rounds, targets })) {
  console.log(`${name}: ${accepted} accepted, ${refused} refused${finding ? `, FOUND\n${finding}\n` : ""}`);
  if (finding) process.exitCode = 1;
}
if (!process.exitCode) removeScratch();
