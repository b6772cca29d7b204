import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../procedure/package-path.ts";
import { runJigline, startProgram } from "./support/command.ts";
import { scratchFolder } from "./support/scratch.ts";

const EXAMPLE = packagePath("examples/cooling-fan");

async function testFan(serial: string) {
  const cwd = scratchFolder();
  const flags = ["--plug-tags", "simulator", "--ui-values", path.join(EXAMPLE, "answers.json"), "--data", "data"];
  const { code } = await runJigline(["run", EXAMPLE, "--serial", serial, "--record", "run.json", ...flags], { cwd });
  const reported = await runJigline(
    ["report", "run.json", "--html", "run.html", "--junit", "run.xml", "--data", "data"],
    { cwd },
  );
  expect(reported.stdout).toBe("Wrote run.xml\nWrote run.html\n");
  const read = (file: string): string => fs.readFileSync(path.join(cwd, file), "utf8");
  return { code, html: read("run.html"), junit: read("run.xml") };
}

test.concurrent("a good fan passes, and its report holds charts, steps, requirements and the attachment", async () => {
  const { code, html, junit } = await testFan("CF-1001");
  expect(code).toBe(0);
  expect(junit).toContain('tests="8" failures="0" errors="0" skipped="0"');
  for (const part of ["Chart of Run-up", "Cut the power", "FAN-5", 'download="run-up.csv"'])
    expect(html).toContain(part);
});

test.concurrent("the fan with a dragging bearing fails on its speed", async () => {
  const { code, junit } = await testFan("CF-0666");
  expect(code).toBe(1);
  expect(junit).toMatch(/name="Speed at \d+ %".*\n(.*propert.*\n)*.*<failure/);
});

test.concurrent("the example's own unit tests pass", async () => {
  const env = { PYTHONPATH: packagePath("dist/python"), PYTHONDONTWRITEBYTECODE: "1" };
  const { stderr } = await startProgram("python3", ["-m", "unittest"], { cwd: EXAMPLE, env }).finished;
  expect(stderr).toMatch(/Ran 2 tests[\s\S]*OK/);
});
