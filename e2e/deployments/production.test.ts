import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import type { Client } from "../../core/api/client.ts";
import { type RunInput, runOf } from "../support/runs.ts";
import { startTestServer, type TestCaller, type TestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";
import { startReceiver } from "../support/webhook-receiver.ts";
import { boardFiles, built, logOf, newProject } from "./project.ts";

let server: TestServer;
let client: Client;

beforeAll(async () => {
  vi.stubEnv("JIGLINE_ALLOW_LOCAL_REPOSITORIES", "1");
  server = await startTestServer();
  ({ client } = server);
});
afterAll(() => server.close());

async function rest(method: string, path: string, body?: object) {
  const headers = { authorization: `Bearer ${ADMIN.apiKey}` };
  const response = await fetch(`${server.url}/api/v2${path}`, { method, headers, body: body && JSON.stringify(body) });
  return { status: response.status, ...(await response.json().then((answer) => ({ answer }))) };
}

async function pinOf({ id }: { id: string }): Promise<string | undefined> {
  return (await client.stations.get({ id })).procedures[0]?.deployment?.id;
}

test("the documented routes pin, promote, roll back and delete, and refuse with 409", async () => {
  const project = await newProject(client);
  const station = await server.addStation();
  await project.commit(boardFiles("1"));
  const { answer: created } = await rest("POST", "/deployments", { procedure_id: project.id, ref: "main" });
  const preview = await built(client, created.id);
  expect(preview).toMatchObject({ environment: "preview", trigger: "manual", status: "ready" });
  const failed = await project.deploy({ "procedure.yaml": "" });
  expect((await rest("POST", `/stations/${station.id}/deployments/${failed.id}`)).status).toBe(409);
  expect((await rest("POST", `/deployments/${failed.id}/promote`)).status).toBe(409);
  expect((await rest("POST", `/procedures/${project.id}/rollback`, { deployment_id: failed.id })).status).toBe(409);
  await expect(station.client.deployments.artifact(preview)).rejects.toMatchObject({ code: "not_found" });

  expect((await rest("POST", `/stations/${station.id}/deployments/${preview.id}`)).status).toBe(200);
  expect(await pinOf(station)).toBe(preview.id);
  expect((await rest("DELETE", `/deployments/${preview.id}`)).status).toBe(409);
  const { answer: promoted } = await rest("POST", `/deployments/${preview.id}/promote`);
  const { artifact_sha256 } = preview;
  expect(await client.deployments.get(promoted)).toMatchObject({ environment: "production", artifact_sha256 });
  expect((await client.deployments.get(preview)).environment).toBe("preview");
  expect(await pinOf(station)).toBe(promoted.id);
  expect((await rest("DELETE", `/deployments/${preview.id}`)).status).toBe(200);
  expect((await rest("GET", `/deployments/${preview.id}`)).status).toBe(404);

  const second = await project.deploy(boardFiles("2"), "production");
  expect(await pinOf(await client.stations.create({ name: "Latecomer", procedure_id: project.id }))).toBe(second.id);
  const other = await newProject(client);
  expect((await rest("POST", `/procedures/${other.id}/rollback`, { deployment_id: promoted.id })).status).toBe(404);
  expect((await rest("POST", `/procedures/${project.id}/rollback`, { deployment_id: promoted.id })).status).toBe(200);
  expect((await client.procedures.get(project)).autoPushEnabled).toBe(false);
  expect(logOf(await project.deploy(boardFiles("3"), "production"))).toMatch(/auto-push is off/);
  expect(await pinOf(station)).toBe(promoted.id);

  const listed = async (query: string) =>
    (await rest("GET", `/deployments?procedure_ids=${project.id}&${query}`)).answer.data.map(
      ({ id }: { id: string }) => id,
    );
  expect(await listed("pushed=true")).toEqual([promoted.id]);
  expect(await listed("build_statuses=failed")).toEqual([failed.id]);
  expect(await listed(`search_query=${second.id.slice(0, 8)}`)).toEqual([second.id]);
  await client.procedures.delete(project);
  expect(await listed("")).toEqual([]);
});

test("webhooks hear how each build ended", async () => {
  const receiver = await startReceiver();
  await client.settings.update({ webhook_allow: ["127.0.0.1"] });
  const hook = await client.webhooks.create({ url: receiver.url, events: ["deployment.ready", "deployment.failed"] });
  const project = await newProject(client);
  const ready = await project.deploy(boardFiles("1"));
  const failed = await project.deploy({ "procedure.yaml": "" });
  const heard = (type: string) => receiver.received.map(({ body }) => JSON.parse(body)).find((it) => it.type === type);
  await expect.poll(() => heard("deployment.ready")?.data).toMatchObject({ id: ready.id, procedure_id: project.id });
  await expect.poll(() => heard("deployment.failed")?.data).toMatchObject({ id: failed.id, error: failed.error });
  await client.webhooks.delete({ id: hook.id });
  receiver.close();
});

test("the difference from production names the phases, limits and files that change", async () => {
  const project = await newProject(client);
  const gone = "  - { name: Glow, measurements: [{ name: Light, key: light, min: 1 }] }";
  const production = await project.deploy({ ...boardFiles("1", { more: gone }), "old.txt": "" }, "production");
  project.repository.git("rm", "--quiet", "old.txt");
  const preview = await project.deploy(boardFiles("2", { max: 5.1, more: "  - { name: Label }" }));
  const difference = await client.deployments.difference(preview);
  expect(difference).toMatchObject({ against: production.id, settings: ["version"] });
  expect(difference.phases.map(({ change, key, aspects }) => [change, key, ...aspects])).toEqual([
    ["changed", "power", "measurements"],
    ["added", "label"],
    ["removed", "glow"],
  ]);
  const upper = (expected_value: number) => ({ validators: [{}, { operator: "<=", expected_value }], unit: "V" });
  expect(difference.limits).toMatchObject([
    { change: "changed", phase_name: "Power", key: "rail", before: upper(5.25), after: upper(5.1) },
    { change: "removed", key: "light", after: null },
  ]);
  expect(difference.files.map(({ change, path }) => `${change} ${path}`)).toEqual([
    "changed bundle.json",
    "changed source/procedure.yaml",
    "changed source/version.ts",
    "removed source/old.txt",
  ]);
  expect(await client.deployments.difference(production)).toMatchObject({ phases: [], limits: [], files: [] });
});

test("a staged rollout compares its first stations with the rest, holds auto-push, and is aborted or advanced", async () => {
  const project = await newProject(client);
  const [first, second] = [await server.addStation([project.id]), await server.addStation([project.id])];
  const old = await project.deploy(boardFiles("1"), "production");
  const next = await project.deploy(boardFiles("2"));
  let clock = Date.now();
  const upload = (station: TestCaller, deployment_id: string, seconds: number, fields: Partial<RunInput> = {}) => {
    clock += 1000;
    const times = {
      started_at: new Date(clock).toISOString(),
      ended_at: new Date(clock + seconds * 1000).toISOString(),
    };
    return station.client.runs.create(runOf(project.id, { ...times, deployment_id, ...fields }));
  };
  await upload(second, old.id, 99, { outcome: "FAIL" });
  const stage = () => client.rollouts.create({ deployment_id: next.id, station_ids: [first.id] });
  const rollout = await stage();
  expect([await pinOf(first), await pinOf(second)]).toEqual([next.id, old.id]);
  await expect(stage()).rejects.toMatchObject({ code: "conflict" });

  const serial_number = randomUUID();
  await upload(first, old.id, 99, { outcome: "FAIL" });
  await upload(first, next.id, 1, { serial_number, outcome: "ERROR" });
  await upload(first, next.id, 1, { serial_number, outcome: "FAIL" });
  await upload(first, next.id, 8, { serial_number });
  await upload(first, next.id, 12);
  await upload(first, next.id, 99, { simulated: true });
  await upload(second, old.id, 20);
  const { first: ours, rest: theirs } = await client.rollouts.get(rollout);
  const counts = { runs: 4, excluded_runs: 1, units: 2 };
  expect(ours.figures).toEqual({ ...counts, first_pass_yield: 0.5, cycle_time_ms: 10_000, error_rate: 0.25 });
  expect(theirs.figures).toMatchObject({ runs: 1, first_pass_yield: 1, cycle_time_ms: 20_000, error_rate: 0 });

  expect(logOf(await project.deploy(boardFiles("3"), "production"))).toMatch(/staged rollout is under way/);
  await client.rollouts.abort(rollout);
  expect([await pinOf(first), await pinOf(second)]).toEqual([old.id, old.id]);
  await expect(client.rollouts.advance(rollout)).rejects.toMatchObject({ code: "conflict" });

  const again = await stage();
  const { deployment_id } = await client.rollouts.advance(again);
  expect([await pinOf(first), await pinOf(second)]).toEqual([deployment_id, deployment_id]);
  expect(await client.deployments.get({ id: deployment_id })).toMatchObject({
    is_production: true,
    promoted_from_id: next.id,
  });
  expect((await client.rollouts.get(again)).state).toBe("advanced");
});
