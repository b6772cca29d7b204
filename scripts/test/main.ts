import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { findChromium } from "../../e2e/support/chromium.ts";
import { installPeers } from "./install-peers.ts";

const VITEST_REPORT = ".cache/vitest.json";
const PLAYWRIGHT_REPORT = ".cache/playwright.json";

interface VitestReport {
  numPassedTests: number;
  numFailedTests: number;
  numPendingTests: number;
}

interface PlaywrightReport {
  stats: { expected: number; flaky: number; unexpected: number; skipped: number };
}

const failedSteps: string[] = [];

function step(name: string, command: string): void {
  console.log(`\n── ${name}`);
  const started = performance.now();
  const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: PLAYWRIGHT_REPORT };
  if (spawnSync(command, { shell: true, stdio: "inherit", env }).status !== 0) failedSteps.push(name);
  console.log(`── ${name} took ${Math.round((performance.now() - started) / 1000)} s`);
}

function readReport<Report>(file: string): Report | undefined {
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : undefined;
}

const missing = installPeers();
const missingText = missing.map(({ name, debianPackages }) => `${name} (${debianPackages.join(" ")})`).join(", ");
if (missing.length > 0 && process.env.CI) {
  console.error(`CI skips no test, and these could not be installed: ${missingText}`);
  process.exit(1);
}
for (const report of [VITEST_REPORT, PLAYWRIGHT_REPORT]) fs.rmSync(report, { force: true });

step("Lint and import rules", "npm run --silent lint");
step("Types", "npm run --silent typecheck");
step("Migrations match the schema", "npm run --silent db -- check");
step("Vitest", `vitest run --reporter=default --reporter=json --outputFile.json=${VITEST_REPORT}`);
if (findChromium()) step("Playwright", "playwright test --reporter=list,json");

const unit = readReport<VitestReport>(VITEST_REPORT);
const browser = readReport<PlaywrightReport>(PLAYWRIGHT_REPORT)?.stats;
const passed = (unit?.numPassedTests ?? 0) + (browser?.expected ?? 0) + (browser?.flaky ?? 0);
const failed = (unit?.numFailedTests ?? 0) + (browser?.unexpected ?? 0);
const skipped = (unit?.numPendingTests ?? 0) + (browser?.skipped ?? 0);
if (skipped > 0 && process.env.CI) failedSteps.push("Nothing is skipped under CI");

if (missing.length > 0) console.log(`\nSkipped the tests that need: ${missingText}`);
if (failedSteps.length > 0) console.log(`\nFailed: ${failedSteps.join("; ")}`);
console.log(`\n${passed} passed, ${failed} failed, ${skipped} skipped`);
process.exitCode = failedSteps.length > 0 ? 1 : 0;
