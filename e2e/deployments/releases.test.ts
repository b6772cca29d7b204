import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import type { Client } from "../../core/api/client.ts";
import { signedStatement } from "../../procedure/artifact/verify.ts";
import { type Agent, startAgent } from "../../station-agent/agent/agent.ts";
import { releaseSource } from "../../station-agent/releases/release-source.ts";
import { hasPythonModule, SYSTEM_PYTHON } from "../support/peer-list.ts";
import { lacks } from "../support/peers.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { eventually } from "../support/station.ts";
import { lockedFiles, makeWheel, PYTHON_FILES } from "./packages.ts";
import { activeOn, artifactOf, boardFiles, holdUnit, newProject, resultOf, startUnit } from "./project.ts";

let server: TestServer;
let client: Client;
const agents = new Set<Agent>();

beforeAll(async () => {
  vi.stubEnv("JIGLINE_ALLOW_LOCAL_REPOSITORIES", "1");
  vi.stubEnv("JIGLINE_PYTHON", SYSTEM_PYTHON);
  server = await startTestServer();
  ({ client } = server);
});
afterEach(async () => {
  await Promise.all([...agents].map((agent) => agent.close()));
  agents.clear();
});
afterAll(() => server.close());

/** A procedure, and a real agent that runs version 1 of it. */
async function line() {
  const project = await newProject(client);
  const { id } = await client.stations.create({ name: project.name, procedure_id: project.id });
  const dataFolder = scratchFolder();
  const start = async (flags: { server?: string; token?: string } = {}): Promise<Agent> => {
    const agent = await startAgent({ ...flags, dataFolder, port: 0, sources: [releaseSource], say: () => {} });
    agents.add(agent);
    return agent;
  };
  const agent = await start({ server: server.url, token: (await client.stations.create_token({ id })).token });
  const first = await project.deploy(boardFiles("1"), "production");
  await activeOn(client, id, first.id);
  let units = 0;
  return {
    ...{ project, id, agent, first, start },
    releases: path.join(dataFolder, "station", "releases", project.id),
    testUnit: async () => resultOf(client, await startUnit(client, id, project.id, `${id.slice(0, 8)}-${++units}`)),
    pin: (deployment_id: string) => client.deployments.pin({ id, deployment_id }),
    trouble: (pattern: RegExp) =>
      eventually(async () => pattern.test((await client.stations.get({ id })).procedures[0]?.release_error ?? "")),
  };
}

test("a running unit ends on the version that it began with, and the next one has the new version", async () => {
  const { project, id, first, testUnit } = await line();
  const finish = holdUnit("MID-1");
  const run = await startUnit(client, id, project.id, "MID-1");
  const second = await project.deploy(boardFiles("2"), "production");
  await eventually(async () => (await client.stations.get({ id })).report?.releases[0]?.pending?.state === "staged");
  expect((await client.stations.get({ id })).active_deployment_ids).toEqual([first.id]);
  finish();
  expect(await resultOf(client, run)).toEqual({ outcome: "PASS", deployment: first.id, code: "1" });
  await activeOn(client, id, second.id);
  expect(await testUnit()).toEqual({ outcome: "PASS", deployment: second.id, code: "2" });

  await client.stations.unlink({ id, procedure_id: project.id });
  await eventually(async () => (await client.stations.get({ id })).report?.releases.length === 0);
  await expect(testUnit()).rejects.toMatchObject({ code: "no_procedure" });
});

test("a rollback needs no download, undoes edits to the kept files, and old releases are removed", async () => {
  const { project, id, first, releases, testUnit } = await line();
  await activeOn(client, id, (await project.deploy(boardFiles("2"), "production")).id);
  const erase = "DELETE FROM blob_chunks USING blobs b WHERE b.chunk_set = blob_chunks.chunk_set AND b.sha256 = $1";
  const kept = await artifactOf(client, first.id);
  await server.context.pool.query(erase, [first.artifact_sha256]);
  fs.writeFileSync(path.join(releases, `${first.artifact_sha256}/files/source/procedure.yaml`), "name: Edited");
  await client.deployments.rollback({ id: project.id, deployment_id: first.id });
  await activeOn(client, id, first.id);
  expect(await testUnit()).toEqual({ outcome: "PASS", deployment: first.id, code: "1" });
  await server.context.pool.query(
    "INSERT INTO blob_chunks SELECT chunk_set, 0, now(), $2 FROM blobs WHERE sha256 = $1",
    [first.artifact_sha256, kept],
  );

  for (const version of [3, 4, 5, 6]) {
    const { id: deployment_id } = await project.deploy({ "procedure.yaml": `name: B${version}\nmain: [{name: Look}]` });
    await client.deployments.pin({ id, deployment_id });
    await activeOn(client, id, deployment_id);
  }
  await eventually(() => fs.readdirSync(releases).filter((name) => name.length === 64).length === 5);
  expect(fs.readdirSync(releases)).toContain(first.artifact_sha256);
});

test("a corrupt, tampered, newer or unpreparable artifact leaves the old one running, and shows", async () => {
  const { project, agent, first, pin, trouble, testUnit, start } = await line();
  const { db, pool, blobs, signingKey } = server.context;

  const corrupt = await project.deploy(boardFiles("corrupt"));
  const flip = `UPDATE blob_chunks c SET data = set_byte(data, 3000, 255) FROM blobs b
                WHERE b.chunk_set = c.chunk_set AND b.sha256 = $1`;
  await pool.query(flip, [corrupt.artifact_sha256]);
  await pin(corrupt.id);
  await trouble(/does not match its signed digest/);
  expect((await client.deployments.get({ id: corrupt.id })).stations).toMatchObject([{ active: false }]);

  const tampered = await project.deploy(boardFiles("tampered"));
  const bytes = (await artifactOf(client, tampered.id)).toString("latin1");
  const replace = async (from: string, to: string) =>
    (await blobs.write([Buffer.from(bytes.replace(from, to), "latin1")])).sha256;
  const where = { id: tampered.id };
  await db.deployment.update({ where, data: { artifact_sha256: await replace("max: 5.25", "max: 9.25") } });
  await pin(tampered.id);
  await trouble(/signature/);

  const newer = await project.build();
  const artifact_sha256 = await replace('"format_version":1', '"format_version":2');
  const signature = signingKey.sign(signedStatement(project.id, { ...newer, artifact_sha256 }));
  await db.deployment.update({ where: { id: newer.id }, data: { artifact_sha256, signature } });
  await pin(newer.id);
  await trouble(/version 2 of its format.*Upgrade/);

  const plug = "plugs: [{ key: dmm, name: DMM, typescript: dmm.ts, config: { pin: { secret: DMM_PIN } } }]";
  const needsSecret = await project.deploy({ ...boardFiles("3", { more: plug }), "dmm.ts": "export default class {}" });
  await pin(needsSecret.id);
  await trouble(/DMM_PIN/);
  expect(await testUnit()).toEqual({ outcome: "PASS", deployment: first.id, code: "1" });

  await agent.close();
  const { station } = await start();
  await eventually(
    () => station.inUse?.deploymentId === first.id && station.view().problem?.message.includes("DMM_PIN"),
  );
});

test("a station restarts into its deployment with the server away, and catches up when it is back", async () => {
  const { project, id, agent, first, start, testUnit } = await line();
  await agent.close();
  const second = await project.deploy(boardFiles("2"), "production");
  const absent = await startTestServer({ databaseUrl: server.databaseUrl });
  await absent.close();
  const offline = await start({ server: absent.url });
  expect(offline.station.inUse?.deploymentId).toBe(first.id);
  await offline.close();
  await start({ server: server.url });
  await activeOn(client, id, second.id);
  expect(await testUnit()).toMatchObject({ deployment: second.id, code: "2" });
});

test("a native package is carried as files with what it requires, and only to its own platform", async () => {
  const { project, id, pin, trouble, testUnit } = await line();
  const deployment = await project.deploy({
    ...lockedFiles({ addon: { link: true, resolved: "vendor/addon" } }),
    "version.ts": 'export { VERSION } from "addon";',
    "vendor/addon/package.json": '{"dependencies": {"finder": "1"}}',
    "vendor/addon/index.js": 'exports.VERSION = require("finder")(__dirname + "/prebuilds/addon.node");',
    "vendor/addon/prebuilds/addon.node": "binary",
    "node_modules/finder/index.js": 'module.exports = (file) => require("fs").readFileSync(file, "utf8");',
  });
  expect(deployment).toMatchObject({ error: null, platform: `${process.platform}-${process.arch}` });
  await pin(deployment.id);
  await activeOn(client, id, deployment.id);
  expect(await testUnit()).toMatchObject({ outcome: "PASS", code: "binary" });

  await client.repositories.update({ id: project.id, target_platform: "win32-x64" });
  await pin((await project.build()).id);
  await trouble(/built for win32-x64/);
});

test.skipIf(lacks("venv", hasPythonModule("ensurepip")))(
  "a Python procedure runs on its artifact's wheels, with no index",
  async () => {
    const { project, id, testUnit } = await line();
    const { file, bytes } = makeWheel("probe", "7.1");
    const requirements = "--no-index\n--find-links wheels\nprobe==7.1\n";
    const files = { ...PYTHON_FILES, [`wheels/${file}`]: bytes, "requirements.txt": requirements };
    const deployment = await project.deploy(files, "production");
    expect(deployment).toMatchObject({ error: null, language: "python", platform: "any" });
    await activeOn(client, id, deployment.id);
    expect(await testUnit()).toEqual({ outcome: "PASS", deployment: deployment.id, code: "7.1" });
  },
  120_000,
);
