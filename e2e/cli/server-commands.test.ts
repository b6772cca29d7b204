import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { JIGLINE_BIN, runJigline, startJigline, startProgram } from "../support/command.ts";
import { lacks } from "../support/peers.ts";
import { onDay, phaseOf, runOf } from "../support/runs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";

const data = scratchFolder();
const jigline = (...args) => runJigline([...args, "--data", data]);
const json = async (...args) => JSON.parse((await jigline(...args, "--json")).stdout);
let server: TestServer;
let procedureId: string;
let failedId: string;

beforeAll(async () => {
  server = await startTestServer();
  procedureId = (await server.client.procedures.create({ name: "Power board" })).id;
  const validators = [{ operator: "<=", expected_value: 5.2, outcome: "FAIL" }];
  const phases = [phaseOf("Rails", [{ name: "rail", outcome: "FAIL", measured_value: 5.4, units: "V", validators }])];
  failedId = (
    await server.client.runs.create(runOf(procedureId, { serial_number: "SN/1", outcome: "FAIL", phases, ...onDay(1) }))
  ).id;
  await server.client.runs.create(runOf(procedureId, { serial_number: "SN/1", ...onDay(2) }));
  await server.client.runs.create(runOf(procedureId, { serial_number: "SN\u001b[31m2", ...onDay(3) }));
  const login = startJigline(["login", server.url, "--data", data]);
  login.child.stdin.end(`${ADMIN.apiKey}\n`);
  expect((await login.finished).stdout).toContain(`as ${ADMIN.email}`);
});
afterAll(() => server.close());

test("a key is checked before it is saved, kept from other users, and never printed", async () => {
  expect(await jigline("login", server.url, "--key", "wrong", "--profile", "bad")).toMatchObject({ code: 2 });
  expect(fs.statSync(path.join(data, "profiles.json")).mode & 0o777).toBe(0o600);
  expect(await json("profiles", "list")).toEqual({
    data: [{ name: "default", url: server.url, email: ADMIN.email, current: true }],
  });
});

test("a named profile acts with its own role", async () => {
  const own = ["--data", scratchFolder()];
  const viewer = await server.addUser("viewer");
  await runJigline(["login", server.url, "--key", viewer.key, "--profile", "look", ...own]);
  await runJigline(["login", server.url, "--key", ADMIN.apiKey, ...own]);
  const refused = await runJigline(["stations", "create", "Line 9", "--profile", "look", ...own]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("[forbidden]") });
  await runJigline(["logout", ...own]);
  expect((await runJigline(["runs", "list", ...own])).stderr).toContain("No profile is the current one");
});

test("runs are listed by name and outcome, in a table that a pipe gets without escapes", async () => {
  const failed = await json("runs", "list", "--procedure", "power BOARD", "--outcome", "FAIL");
  expect(failed.data.map(({ id }) => id)).toEqual([failedId]);
  const { stdout } = await jigline("runs", "list", "--limit", "2");
  expect(stdout).toMatch(/^Started +Outcome +Serial[\s\S]*add --cursor 2/);
  expect(stdout).not.toContain("\u001b");
});

test("a run shows its values against their limits, and a unit its history", async () => {
  expect((await jigline("runs", "get", failedId)).stdout).toMatch(/rail +FAIL +5\.4 V +≤ 5\.2 V/);
  expect((await json("units", "get", "SN/1")).runs.map(({ outcome }) => outcome)).toEqual(["PASS", "FAIL"]);
  expect((await json("units", "list", "--outcome", "FAIL")).data).toEqual([]);
});

test("an unknown name is answered with the names that exist", async () => {
  expect(await json("runs", "list", "--procedure", "Powr")).toMatchObject({
    code: "not_found",
    suggestion: 'The server has "Power board".',
  });
});

test("a new station is linked, and comes with the command that enrols it", async () => {
  const { stdout } = await jigline("stations", "create", "Line 1", "--procedure", "Power board");
  expect(stdout).toMatch(/jigline station --server http\S+ --token \S+/);
  expect(await json("stations", "get", "Line 1")).toMatchObject({
    state: "not_enrolled",
    procedures: [{ id: procedureId }],
  });
});

test("nothing is deleted without a confirmation", async () => {
  const { id } = await server.client.runs.create(runOf(procedureId));
  expect(await json("runs", "delete", id)).toMatchObject({ code: "confirmation_needed", argument: "--yes" });
  expect((await json("runs", "delete", id, "--yes")).ids).toEqual([id]);
});

function inTerminal(args, env = {}) {
  const command = [process.execPath, JIGLINE_BIN, ...args, "--data", data].join(" ");
  return startProgram("socat", ["-", `SYSTEM:stty cols 120 rows 40; ${command}; true,pty,setsid,ctty,stderr`], {
    env: { TERM: "xterm", ...env },
  });
}

test.skipIf(lacks("socat"))("a terminal is asked first, and no means no", async () => {
  const terminal = inTerminal(["runs", "delete", failedId]);
  await terminal.waitFor(/Go ahead\?/);
  terminal.child.stdin.write("\r");
  await terminal.waitFor(/Nothing was changed/);
  await terminal.stop();
  expect((await server.client.runs.get({ id: failedId })).id).toBe(failedId);
});

test.skipIf(lacks("socat"))("a terminal gets colour unless NO_COLOR is set", async () => {
  const [coloured, plain] = await Promise.all(
    ["", "1"].map((NO_COLOR) => inTerminal(["runs", "list"], { NO_COLOR }).finished),
  );
  expect(coloured.stdout).toContain("\u001b[31mFAIL");
  expect(plain.stdout).toContain("FAIL");
  expect(plain.stdout).not.toContain("\u001b");
});

test("doctor checks the machine, the server, the clock and the outbox", async () => {
  const { findings } = await json("doctor");
  expect(findings.map(({ check }) => check)).toEqual([
    "Node",
    "Python",
    "Serial ports",
    "Disk",
    "Server",
    "Clock",
    "Outbox",
  ]);
  expect(findings.find(({ check }) => check === "Server")).toMatchObject({
    status: "ok",
    message: expect.stringContaining(ADMIN.email),
  });
});

test("doctor says how to mend a refused key, a missing Python and a parked run", async () => {
  const parked = {
    id: "r",
    serial_number: "SN-1",
    outcome: "PASS",
    parked_at: new Date().toISOString(),
    reason: "Not linked.",
  };
  const folder = scratchFolder({ "station/outbox/e.json": JSON.stringify({ format_version: 1, runs: [parked] }) });
  const env = { JIGLINE_SERVER: server.url, JIGLINE_API_KEY: "wrong", JIGLINE_PYTHON: "no-such-python" };
  const { code, stdout } = await runJigline(["doctor", "--data", folder], { env });
  expect(code).toBe(1);
  expect(stdout).toMatch(/! Python .*no-such-python.*\n.*3\.10 or later/);
  expect(stdout).toMatch(/✗ Server .*\n.*jigline login/);
  expect(stdout).toMatch(/✗ Outbox .*Not linked\.\n.*Retry/);
});
