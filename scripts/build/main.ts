// Usage: npm run build [-- STEP...]. With no step named, it runs them all, in this order.
import { buildHelp } from "./help.ts";
import { buildNode } from "./node.ts";
import { buildOperator } from "./operator.ts";
import { buildPrisma } from "./prisma.ts";
import { buildTypes } from "./types.ts";
import { buildWeb } from "./web.ts";

const STEPS: Record<string, () => Promise<void>> = {
  prisma: buildPrisma,
  node: buildNode,
  help: buildHelp,
  types: buildTypes,
  operator: buildOperator,
  web: buildWeb,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in STEPS));
if (unknown) {
  console.error(`There is no build step "${unknown}". The steps are ${Object.keys(STEPS).join(", ")}.`);
  process.exit(2);
}
for (const [name, step] of Object.entries(STEPS)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  const started = performance.now();
  await step();
  console.error(`built ${name} in ${((performance.now() - started) / 1000).toFixed(1)} s`);
}
