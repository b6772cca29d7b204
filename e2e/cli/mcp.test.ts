import fs from "node:fs";
import path from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { ResourceUpdatedNotificationSchema } from "@modelcontextprotocol/sdk/types.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { isTool, toolName } from "../../cli/mcp/tool-name.ts";
import { loadCommands } from "../../cli/table.ts";
import { JIGLINE_BIN } from "../support/command.ts";
import { runOf } from "../support/runs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";

const SUPPLY = {
  "procedure.yaml": `name: Supply
parameters: {soak_ms: 0}
plugs:
  - {name: Supply, typescript: "supply.ts:Supply", tags: [hardware]}
  - {name: Supply, typescript: "supply.ts:Supply", tags: [simulator]}
main: [{name: Soak, typescript: "phases.ts:soak", measurements: [{name: V, min: 4}]}]
teardown: [{name: Power off, typescript: "phases.ts:powerOff"}]`,
  "supply.ts": "export class Supply { read() { return 5; } }",
  "phases.ts": `import fs from "node:fs"; import { sleep } from "jigline";
    export async function soak({ supply, measurements, parameters }) {
      console.log("noise"); await sleep(parameters.soak_ms); measurements.v = await supply.read();
    }
    export function powerOff() { fs.writeFileSync("off", ""); }`,
};

let server: TestServer;
let careful: Client;
let trusted: Client;

async function connect(...flags) {
  const client = new Client({ name: "test", version: "1" });
  const env = { PATH: process.env.PATH, JIGLINE_SERVER: server.url, JIGLINE_API_KEY: ADMIN.apiKey };
  const args = [JIGLINE_BIN, "--mcp", "--data", scratchFolder(), ...flags];
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env }));
  // From here on the client checks each result against its tool's output schema.
  await client.listTools();
  return client;
}

const call = (client, name, args = {}, options = {}) => client.callTool({ name, arguments: args }, undefined, options);
const read = async (uri) => JSON.parse((await careful.readResource({ uri })).contents[0].text);

async function refusal(client, name, args) {
  const result = await call(client, name, args);
  expect(result.isError).toBe(true);
  return JSON.parse(result.content[0].text);
}

beforeAll(async () => {
  server = await startTestServer();
  [careful, trusted] = await Promise.all([connect(), connect("--allow-hardware", "--allow-production")]);
});
afterAll(async () => {
  await Promise.all([careful.close(), trusted.close()]);
  await server.close();
});

test("every command that ends is a tool of its own name, with schemas and annotations", async () => {
  const { tools } = await trusted.listTools();
  expect(tools.map(({ name }) => name)).toEqual((await loadCommands()).filter(isTool).map(toolName));
  for (const tool of tools) expect(tool.outputSchema.type, tool.name).toBe("object");
  const annotationsOf = (name) => tools.find((tool) => tool.name === name).annotations;
  expect(annotationsOf("check")).toMatchObject({ readOnlyHint: true, destructiveHint: false });
  expect(annotationsOf("runs_delete")).toMatchObject({ readOnlyHint: false, destructiveHint: true });
});

test("an agent checks a procedure and runs it on simulators, with progress", async () => {
  const folder = scratchFolder(SUPPLY);
  expect((await call(careful, "check", { path: folder })).structuredContent).toMatchObject({
    name: "Supply",
    phases: 2,
  });
  const progress = [];
  const onprogress = (step) => progress.push(step.progress);
  const run = await call(careful, "run", { path: folder, plug_tags: "simulator", count: 3 }, { onprogress });
  expect(run.structuredContent).toMatchObject({ outcome: "PASS", counts: { PASS: 3 } });
  expect(run.structuredContent.records[0].simulated).toBe(true);
  expect(progress.length).toBeGreaterThan(1);
  expect(progress).toEqual([...new Set(progress)].toSorted((a, b) => a - b));
});

test("hardware and production are off until a flag allows them", async () => {
  const folder = scratchFolder(SUPPLY);
  const shell = scratchFolder({
    "procedure.yaml": "name: Flash\nmain: [{name: A, executable: {command: touch flashed}}]",
  });
  for (const each of [folder, shell]) {
    expect(await refusal(careful, "run", { path: each })).toMatchObject({
      code: "tool_not_allowed",
      suggestion: expect.stringContaining("--allow-hardware"),
    });
  }
  expect([...fs.readdirSync(folder), ...fs.readdirSync(shell)].filter((name) => /^(off|flashed)$/.test(name))).toEqual(
    [],
  );
  expect((await refusal(careful, "run", { path: folder, plug_tags: "simulator", upload: true })).code).toBe(
    "tool_not_allowed",
  );
  expect((await careful.listTools()).tools.map(({ name }) => name)).not.toContain("stations_create");
  expect((await refusal(careful, "stations_create", { name: "Line 1" })).suggestion).toContain("--allow-production");

  expect((await call(trusted, "run", { path: folder })).structuredContent.outcome).toBe("PASS");
  expect((await call(trusted, "stations_create", { name: "Line 1" })).structuredContent.token).toBeTruthy();
  expect((await call(careful, "stations_get", { station: "Line 1" })).structuredContent.state).toBe("not_enrolled");
});

test("an agent asks about runs and units", async () => {
  const procedure = await server.client.procedures.create({ name: "Asked" });
  const { id } = await server.client.runs.create(runOf(procedure.id, { serial_number: "SN-7" }));
  expect((await call(careful, "runs_list", { procedure: "Asked" })).structuredContent.data).toMatchObject([{ id }]);
  expect((await call(careful, "runs_get", { id })).structuredContent.outcome).toBe("PASS");
  expect((await call(careful, "units_get", { serial: "SN-7" })).structuredContent.runs).toHaveLength(1);
});

test("an error carries what is needed to repair the call", async () => {
  expect(await refusal(careful, "runs_list", { limit: 0 })).toMatchObject({
    code: "invalid_argument",
    argument: "limit",
    constraint: "at least 1",
    suggestion: expect.stringContaining("limit"),
  });
  expect(await refusal(careful, "check", { folder: "." })).toMatchObject({
    argument: "folder",
    constraint: "one of path, strict",
  });
  const broken = scratchFolder({ "procedure.yaml": "name: Typo\nmain:\n  - name: A\n    mesurements: []\n" });
  expect(JSON.stringify(await refusal(careful, "check", { path: broken }))).toMatch(/"line":4/);
});

test("the timeline follows a live run, and a cancelled call still gets its teardown", async () => {
  const folder = scratchFolder(SUPPLY);
  const updated = [];
  careful.setNotificationHandler(ResourceUpdatedNotificationSchema, ({ params }) => void updated.push(params.uri));
  await careful.subscribeResource({ uri: "jigline://run/timeline" });
  const cancel = new AbortController();
  const args = { path: folder, plug_tags: "simulator", param: ["soak_ms=600000"] };
  const running = call(careful, "run", args, { signal: cancel.signal }).catch((error) => error);
  await expect
    .poll(() => read("jigline://run/timeline"))
    .toMatchObject({
      status: "running",
      events: expect.arrayContaining([expect.objectContaining({ type: "phase_started", phase_key: "soak" })]),
    });
  cancel.abort();
  await running;
  const lastEvent = async () => (await read("jigline://run/timeline")).events.at(-1);
  await expect.poll(lastEvent).toMatchObject({ type: "run_finished", outcome: "ABORTED" });
  expect(fs.existsSync(path.join(folder, "off"))).toBe(true);
  expect(updated).toContain("jigline://run/timeline");
});

test("statistics count each tool's calls and errors", async () => {
  await call(careful, "profiles_list");
  await call(careful, "profiles_list", { wrong: true });
  const { tools } = await read("jigline://stats");
  expect(tools.find(({ tool }) => tool === "profiles_list")).toMatchObject({ calls: 2, errors: 1 });
});
