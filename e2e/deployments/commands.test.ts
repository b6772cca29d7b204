import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { runJigline, startJigline } from "../support/command.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";
import { activeOn, resultOf, startUnit } from "./project.ts";

let server: TestServer;
let cwd: string;

beforeAll(async () => {
  server = await startTestServer();
  cwd = scratchFolder();
});
afterAll(() => server.close());

function jigline(...args: string[]) {
  const env = { JIGLINE_SERVER: server.url, JIGLINE_API_KEY: ADMIN.apiKey, JIGLINE_DATA: path.join(cwd, "data") };
  return runJigline(args, { cwd, env });
}

async function json(...args: string[]) {
  const { code, stdout, stderr } = await jigline(...args, "--json");
  expect(code, stdout + stderr).toBe(0);
  return JSON.parse(stdout);
}

test("a newcomer gets from init to a unit on a station, and manages the deployments from the terminal", async () => {
  const { client } = server;
  await jigline("init", "fan");
  writeFiles(cwd, { "fan/.env": "TOKEN=1", "fan/.gitignore": "*.log", "fan/run.log": "" });
  const { stdout } = await jigline("deploy", "fan", "--environment", "production");
  expect(stdout).toMatch(/Leaving out .env.*Creating the procedure fan.*Packed and signed.*stations create/s);
  const { id: station, token } = await json("stations", "create", "Bench", "--procedure", "fan");
  const agent = startJigline(["station", "--server", server.url, "--token", token, "--port", "0", "--data", cwd]);
  onTestFinished(async () => void (await agent.stop()));
  const [{ id: first, procedure, trigger }] = (await json("deployments", "list", "--procedure", "fan")).data;
  expect(trigger).toBe("cli");
  expect(JSON.stringify((await client.deployments.get({ id: first })).files)).not.toMatch(/\.env|run\.log/);
  await activeOn(client, station, first);
  const run = await startUnit(client, station, procedure.id, "FAN-1");
  expect(await resultOf(client, run)).toMatchObject({ outcome: "PASS", deployment: first });

  writeFiles(cwd, { "fan/notes.md": "New" });
  const second = await json("deploy", "fan", "--station", "bench");
  expect(second).toMatchObject({ environment: "preview", procedure, stations: [{ active: true }] });
  const short = second.id.slice(0, 8);
  expect((await jigline("deployments", "promote", short)).stdout).toMatch(/added +file source.notes.md.*1 station/s);
  expect((await jigline("deployments", "rollback", first)).stdout).toMatch(/Rolled 1 station back/);
  expect((await jigline("deployments", "delete", first, "--yes")).stderr).toMatch(/pinned to Bench/);
  await json("rollouts", "start", short, "--station", "Bench");
  expect((await jigline("rollouts", "get", "fan")).stdout).toMatch(/is staged.*First-pass yield/s);
  await json("rollouts", "abort", "fan");
  await json("deployments", "delete", short, "--yes");
  expect(await json("repository", "set", "fan", "--auto-push", "on")).toMatchObject({ auto_push: true });

  fs.appendFileSync(path.join(cwd, "fan/phases/output.ts"), 'import "absent";');
  const failed = await jigline("deploy", "fan");
  expect(failed.code).not.toBe(0);
  expect(failed.stderr).toMatch(/build_failed.*phases.output.ts:\d+.*absent/);
}, 240_000);
