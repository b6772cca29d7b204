import fs from "node:fs";
import path from "node:path";
import { io } from "socket.io-client";
import { expect, onTestFinished, test } from "vitest";
import type { StationView } from "../../core/live/view.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { runJigline, startJigline, startProgram } from "../support/command.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";

test.each(["typescript", "python"])("a new %s procedure passes at once, on a simulator", async (language) => {
  const cwd = scratchFolder();
  const made = await runJigline(["init", "my: test $&", "--language", language], { cwd });
  expect(made.stdout).toContain("jigline run 'my: test $&'");
  const checked = await runJigline(["check", "my: test $&", "--json"], { cwd });
  expect(JSON.parse(checked.stdout)).toMatchObject({ name: "my: test $&", warnings: [] });
  const run = await runJigline(["run", "my: test $&", "--data", "data", "--record", "out.json"], { cwd });
  expect(run.code, run.stdout + run.stderr).toBe(0);
  expect(JSON.parse(fs.readFileSync(path.join(cwd, "out.json"), "utf8"))).toMatchObject([
    { outcome: "PASS", simulated: true },
  ]);
});

test("a new procedure points an editor at its schema and types, and init replaces nothing", async () => {
  const folder = path.join(scratchFolder(), "new");
  await runJigline(["init", folder]);
  const schemaFile = fs.readFileSync(path.join(folder, "procedure.yaml"), "utf8").match(/\$schema=(.*)/)[1];
  expect(JSON.parse(fs.readFileSync(path.join(folder, schemaFile), "utf8")).properties).toHaveProperty("main");
  const tsc = [packagePath("node_modules/typescript/bin/tsc"), "-p", folder];
  expect(await startProgram(process.execPath, tsc).finished).toMatchObject({ code: 0, stdout: "" });

  writeFiles(folder, { "procedure.yaml": "mine" });
  expect(await runJigline(["init", folder])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("already exists"),
  });
  expect(fs.readFileSync(path.join(folder, "procedure.yaml"), "utf8")).toBe("mine");
});

test("--watch runs again at each save, on one open screen that never keeps a stale verdict", async () => {
  const yaml = "name: Watched\nmain: [{name: A, typescript: a.ts, measurements: [{name: V, min: 1}]}]";
  const folder = scratchFolder({
    "procedure.yaml": yaml,
    "a.ts": `import fs from "node:fs"; import { V } from "./lib/value.ts";
      export default ({ measurements }) => { fs.appendFileSync("runs.txt", "x"); measurements.v = V; };`,
    "lib/value.ts": "export const V = 2;",
  });
  const watch = startJigline(["run", folder, "--watch", "--json", "--port", "0", "--data", scratchFolder()]);
  onTestFinished(async () => void (await watch.stop()));
  const outcomes = () =>
    [...watch.output().matchAll(/"type":"run_finished".*?"outcome":"(\w+)"/g)].map((match) => match[1]);
  const socket = io((await watch.waitFor(/Operator screen: (\S+)/))[1], { reconnection: false });
  onTestFinished(() => void socket.close());
  let view: StationView | undefined;
  socket.on("update", (update, acknowledge) => {
    view = update.view ?? view;
    acknowledge();
  });
  await expect.poll(outcomes).toEqual(["PASS"]);

  writeFiles(folder, { "procedure.yaml": `${yaml}\nmian: []` });
  await expect.poll(() => view?.problem?.code).toBeDefined();
  expect(view.slots[0].run).toBeNull();

  writeFiles(folder, { "lib/value.ts": "export const V = 0;", "procedure.yaml": yaml.replace("Watched", "Mended") });
  await expect.poll(() => outcomes().at(-1)).toBe("FAIL");
  await expect.poll(() => view).toMatchObject({ problem: null, procedure: { name: "Mended" } });

  writeFiles(folder, { "lib/value.ts": "export const V = 30;" });
  await expect.poll(() => outcomes().at(-1)).toBe("PASS");
  expect(socket.connected).toBe(true);
  expect((await watch.stop("SIGINT")).code).toBe(0);
});
