import fs from "node:fs";
import os from "node:os";
import { Webhook } from "standardwebhooks";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import type { Client } from "../../core/api/client.ts";
import { resumeStranded } from "../../server/deployments/jobs.ts";
import { type GitServer, holdFetch, startGitServer } from "../support/git.ts";
import { lacks } from "../support/peers.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { startSshd } from "../support/sshd.ts";
import { eventually } from "../support/station.ts";
import { boardFiles, built, deliver, logOf, newProject, type Project } from "./project.ts";

let server: TestServer;
let client: Client;
let git: GitServer;
let project: Project;

beforeAll(async () => {
  server = await startTestServer();
  ({ client } = server);
});
beforeEach(async () => {
  git = await startGitServer();
  project = await newProject(client, git.url);
});
afterEach(() => {
  git.close();
  vi.unstubAllEnvs();
});
afterAll(() => server.close());

/** Once every push that was accepted has been followed. */
async function deploymentsAfterPushes() {
  const waiting = "SELECT FROM graphile_worker.jobs WHERE task_identifier = 'follow_push'";
  await eventually(async () => (await server.context.pool.query(waiting)).rowCount === 0);
  return project.deployments();
}

test("GitHub: a push is built once, and tags, pings, deletions and excluded branches are not", async () => {
  const { id, repository } = project;
  await client.procedures.update({ id, excludedBranchPatterns: ["docs/*", "ma*"] });
  const hook = await client.repositories.create_webhook({ id, provider: "github" });
  const before = await project.commit(boardFiles("0"));
  const after = await project.commit(boardFiles("1"), "Tighten the rail");
  for (const branch of ["feature/a", "docs/a/b"]) await repository.push(git.url, `main:refs/heads/${branch}`);
  const accepted = async (payload: object, event?: string) => {
    const response = await deliver(hook, payload, event);
    expect(response.status).toBe(200);
    return (await response.json()).accepted;
  };
  expect(await accepted({ ref: "refs/heads/main", after })).toBe(true);
  await accepted({ ref: "refs/heads/main", after });
  await accepted({ ref: "refs/heads/main", after: before });
  expect(await accepted({ zen: "Hello" }, "ping")).toBe(false);
  expect(await accepted({ ref: "refs/tags/v1", after })).toBe(false);
  expect(await accepted({ ref: "refs/heads/docs/a/b", after })).toBe(false);
  expect(await accepted({ ref: "refs/heads/gone", after: "0".repeat(40), deleted: true })).toBe(false);
  const [pushed, ...others] = await deploymentsAfterPushes();
  expect(others).toEqual([]);
  expect(await built(client, pushed?.id ?? "")).toMatchObject({
    ...{ status: "ready", environment: "production", trigger: "auto", is_production: true },
    commit: { sha: after, message: "Tighten the rail", branch: { name: "main" } },
  });
  await accepted({ ref: "refs/heads/feature/a", after });
  expect(await deploymentsAfterPushes()).toMatchObject([{ environment: "preview", ref: "feature/a" }, {}]);
});

test("a wrong signature or token is refused, whichever headers come with it", async () => {
  const { id } = project;
  await project.commit(boardFiles("1"));
  const body = JSON.stringify({ ref: "refs/heads/main" });
  const { webhook_url: url } = await client.repositories.get({ id });
  const statusOf = async (headers: Record<string, string>, sent = body) => {
    const events = { "x-github-event": "push", "x-gitlab-event": "Push Hook" };
    return (await fetch(url, { method: "POST", headers: { ...events, ...headers }, body: sent })).status;
  };
  expect(await statusOf({ "x-gitlab-token": "" })).toBe(401);

  // GitHub's published example.
  const secret = "It's a Secret to Everybody";
  const signed = { "x-hub-signature-256": "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17" };
  await client.repositories.create_webhook({ id, provider: "github", secret });
  expect(await statusOf({ ...signed, "x-github-event": "ping" }, "Hello, World!")).toBe(200);
  expect(await statusOf(signed, "Hello, World!")).toBe(400);
  for (const headers of [signed, {}, { "x-gitlab-token": secret }]) expect(await statusOf(headers)).toBe(401);

  const signingToken = `whsec_${Buffer.alloc(32, 7).toString("base64")}`;
  await client.repositories.create_webhook({ id, provider: "gitlab", secret: signingToken });
  const seconds = Math.floor(Date.now() / 1000);
  const signature = new Webhook(signingToken).sign("1", new Date(seconds * 1000), body);
  const standard = { "webhook-id": "1", "webhook-timestamp": String(seconds), "webhook-signature": signature };
  expect(await statusOf(standard, `${body} `)).toBe(401);
  expect(await statusOf({ "x-gitlab-token": signingToken })).toBe(401);
  expect(await deploymentsAfterPushes()).toEqual([]);
  expect(await statusOf(standard)).toBe(200);

  const { secret: token } = await client.repositories.create_webhook({ id, provider: "gitlab" });
  expect(await statusOf({ "x-gitlab-token": `${token}0` })).toBe(401);
  expect(await statusOf({ "x-gitlab-token": token })).toBe(200);
  expect(await deploymentsAfterPushes()).toHaveLength(1);
});

test("polling builds the production branch and later pushes, and leaves a failed build to a person", async () => {
  const { id, repository } = project;
  await project.commit({ "procedure.yaml": "name: [" });
  await repository.push(git.url, "main:refs/heads/old");
  await client.repositories.update({ id, poll_seconds: 5 });
  const [first] = await eventually(async () => (await project.deployments()).length > 0 && project.deployments());
  const failed = await built(client, first?.id ?? "");
  expect(failed).toMatchObject({ status: "failed", ref: "main" });
  expect(await client.repositories.sync({ id })).toEqual({ deployment_ids: [] });
  repository.commit(boardFiles("2"));
  await repository.push(git.url, "main:refs/heads/new");
  await expect.poll(project.deployments).toMatchObject([{ ref: "new", status: "ready" }, { status: "failed" }]);
  await client.repositories.update({ id, poll_seconds: null });
  await client.deployments.rebuild({ id: failed.id });
  expect(logOf(await built(client, failed.id)).match(/Checked out/g)).toHaveLength(2);
});

test("an older commit that finishes late never replaces a newer one", async () => {
  const station = await server.addStation([project.id]);
  const slow = holdFetch(git, await project.commit(boardFiles("1")));
  const older = await client.deployments.create({ procedure_id: project.id, ref: "main", environment: "production" });
  await slow.reached;
  await expect.poll(() => client.deployments.logs(older)).toMatchObject({ status: "building", data: [{ seq: 1 }] });
  const newer = await project.deploy(boardFiles("2"), "production");
  slow.release();
  expect(await built(client, older.id)).toMatchObject({ status: "ready", procedure_version: "1", stations: [] });
  expect((await client.deployments.get(newer)).stations).toMatchObject([{ id: station.id }]);
});

test("a build that runs beyond its time fails", async () => {
  vi.stubEnv("JIGLINE_MAX_BUILD_SECONDS", "0.5");
  holdFetch(git, await project.commit(boardFiles("1")));
  expect((await project.build()).error).toMatch(/limit of 0.5 s/);
});

test("a build is never stuck: another server finishes it, and one that lost its job is taken up or failed", async () => {
  const sha = await project.commit(boardFiles("1"));
  const slow = holdFetch(git, sha);
  const { id } = await client.deployments.create({ procedure_id: project.id, ref: sha });
  await slow.reached;
  const successor = await startTestServer({ databaseUrl: server.databaseUrl });
  await server.close();
  server = successor;
  ({ client } = server);
  slow.release();
  const finished = await built(client, id);
  expect(finished.status).toBe("ready");
  expect(logOf(finished)).toMatch(/cut off, and starts again/);

  const data = {
    procedure_id: project.id,
    ref: sha,
    environment: "preview",
    trigger: "manual",
    status: "building",
  } as const;
  const lost = await server.context.db.deployment.create({ data });
  const cursed = await server.context.db.deployment.create({ data: { ...data, build_claims: 4 } });
  await resumeStranded.run(server.context, {}, 1);
  expect((await built(client, lost.id)).status).toBe("ready");
  expect((await built(client, cursed.id)).error).toMatch(/cut off 4 times/);
});

test("a token is used, is stored encrypted, and shows in no log, answer or audit entry", async () => {
  const { id } = project;
  const token = "s3cret%41:/@ '$token";
  await project.commit(boardFiles("1"), `Remove ${token}`);
  git.login = `ci:${token}`;
  expect((await project.build()).error).toMatch(/could not read the repository/);
  await expect(client.repositories.sync({ id })).rejects.toMatchObject({ code: "repository_unreachable" });
  expect((await client.repositories.get({ id })).sync_error).toMatch(/could not read/);

  await client.repositories.update({ id, credential: `ci:${token}` });
  const deployment = await project.build();
  expect(deployment.status).toBe("ready");
  expect(logOf(deployment)).toContain("Remove ***");
  await client.procedures.update({ id, repository_url: git.url.replace("//", `//ci:${encodeURIComponent(token)}@`) });
  expect((await client.repositories.branches({ id })).data).toMatchObject([{ name: "main" }]);
  const { db } = server.context;
  const kept = [db.procedure.findMany(), db.buildLog.findMany(), client.audit.list(), client.repositories.get({ id })];
  expect(JSON.stringify(await Promise.all(kept))).not.toContain("s3cret");
});

test.skipIf(lacks("sshd"))(
  "a repository is read over SSH with its key, and a changed host key is refused",
  async () => {
    const sshd = await startSshd();
    const { id, repository } = project;
    const sha = repository.commit(boardFiles("1"));
    const repository_url = `ssh://${os.userInfo().username}@127.0.0.1:${sshd.address.port}${repository.folder}`;
    await client.procedures.update({ id, repository_url });
    await expect(client.repositories.update({ id, credential: "token" })).rejects.toMatchObject({
      argument: "credential",
    });
    await client.repositories.update({ id, credential: fs.readFileSync(sshd.file("user"), "utf8") });
    expect(await project.build(sha)).toMatchObject({ error: null, commit: { sha } });
    fs.copyFileSync(sshd.file("user"), sshd.file("host"));
    fs.copyFileSync(sshd.file("user.pub"), sshd.file("host.pub"));
    expect((await project.build(sha)).error).toMatch(/Host key verification failed/);
    sshd.close();
  },
);
