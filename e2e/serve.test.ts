import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import net from "node:net";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { createClient } from "../core/api/client.ts";
import { packagePath } from "../procedure/package-path.ts";
import { canEnter } from "../server/database/embedded/identity.ts";
import { runJigline, startJigline } from "./support/command.ts";
import { freshDatabase } from "./support/postgres.ts";
import { runOf } from "./support/runs.ts";
import { scratchFolder } from "./support/scratch.ts";
import { ADMIN, type ServeCommand, type ServeOptions, spawnServe, startServe } from "./support/server-command.ts";

async function refusalOf(options: ServeOptions): Promise<string> {
  const { code, stderr } = await spawnServe(options).finished;
  expect(code).not.toBe(0);
  expect(stderr.trim().split("\n").length).toBeLessThanOrEqual(4);
  return stderr;
}

async function listening(): Promise<{ port: number; close(): void }> {
  const server = net.createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { port: (server.address() as net.AddressInfo).port, close: () => server.close() };
}

// These follow one server through its life, in order.
describe("on its own Postgres, in a folder that only its user can enter", () => {
  const parent = scratchFolder();
  fs.chmodSync(parent, 0o700);
  const dataFolder = path.join(parent, "Test data ü");
  const pidFile = path.join(dataFolder, "server/postgres/data/postmaster.pid");
  const postgresPid = () => Number.parseInt(fs.readFileSync(pidFile, "utf8"), 10);
  const runCount = async () => (await server.client.runs.list()).data.length;
  let server: ServeCommand;
  let procedure: string;
  afterAll(() => server.stop());

  test("it starts, and refuses a second server on the folder", async () => {
    server = await startServe({ dataFolder });
    procedure = (await server.client.procedures.create({ name: "Board" })).id;
    expect(await refusalOf({ dataFolder })).toMatch(/already running.*--data/s);
    expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
  });

  test("it starts Postgres again when that is killed, and has lost nothing", async () => {
    await server.client.runs.create(runOf(procedure));
    process.kill(postgresPid(), "SIGKILL");
    await server.waitFor(/Postgres died and was started again/);
    await expect.poll(runCount).toBe(1);
  });

  test("after kill -9 its Postgres stops, and the next start has every answered run", async () => {
    await server.client.runs.create(runOf(procedure));
    await server.stop("SIGKILL");
    await expect.poll(() => fs.existsSync(pidFile)).toBe(false);
    server = await startServe({ dataFolder });
    expect(await runCount()).toBe(2);
  });

  test("a password is reset from the command line beside it, and no secret is logged", async () => {
    const reset = await runJigline(["admin", "reset-password", ADMIN.email, "--json", "--data", dataFolder]);
    const { password } = JSON.parse(reset.stdout);
    await expect(server.client.account.sign_in(ADMIN)).rejects.toMatchObject({ code: "unauthenticated" });
    expect((await server.client.account.sign_in({ email: ADMIN.email, password })).user.role).toBe("admin");
    await server.waitFor(/^\{"level":"info".*"operation":"account.sign_in","status":401/m);
    for (const secret of [password, ADMIN.password, ADMIN.apiKey]) expect(server.output()).not.toContain(secret);
  });

  test("on SIGTERM it finishes the upload in flight, then stops Postgres", async () => {
    const headers = { authorization: `Bearer ${ADMIN.apiKey}`, expect: "100-continue" };
    const request = http.request(`${server.url}/api/v2/runs`, { method: "POST", headers });
    await once(request, "continue");
    const stopped = server.stop();
    await expect
      .poll(() =>
        fetch(`${server.url}/healthz`).then(
          ({ ok }) => ok,
          () => false,
        ),
      )
      .toBe(false);
    const [response] = await once(request.end(JSON.stringify(runOf(procedure))), "response");
    expect([response.statusCode, (await stopped).code, fs.existsSync(pidFile)]).toEqual([200, 0, false]);
  });
});

/** Under root, `nobody` if it can read this install. Any other user is an ordinary one already. */
function ordinaryUser(): { uid?: number; gid?: number } {
  const nobody = { uid: 65534, gid: 65534 };
  const readable = [packagePath(), path.dirname(process.execPath)].every((folder) => canEnter(folder, nobody));
  return process.getuid?.() === 0 && readable ? nobody : {};
}

test("an ordinary user serves from a folder of their own, and --json prints nothing but JSON", async () => {
  const home = scratchFolder();
  fs.chmodSync(home, 0o777);
  const env = { HOME: home, DATABASE_URL: "", JIGLINE_ADMIN_EMAIL: ADMIN.email, JIGLINE_API_KEY: ADMIN.apiKey };
  const server = startJigline(["serve", "--json", "--port", "0", "--data", "data"], {
    cwd: home,
    env,
    ...ordinaryUser(),
  });
  const [, url] = await server.waitFor(/"type":"ready","url":"([^"]+)"/);
  const client = createClient({ url, apiKey: ADMIN.apiKey });
  const run = await client.runs.create(runOf((await client.procedures.create({ name: "Board" })).id));
  expect((await client.runs.list()).data).toMatchObject([run]);
  await (await fetch(`${url}/sign-in`)).text();
  const { code, stdout } = await server.stop();
  const lines = stdout.trim().split("\n");
  expect([code, lines.map((line) => JSON.parse(line))[0].type]).toEqual([0, "ready"]);
});

test("with no admin given, it prints a one-time set-up link", async () => {
  const env = { JIGLINE_ADMIN_EMAIL: "", JIGLINE_ADMIN_PASSWORD: "", JIGLINE_API_KEY: "" };
  const server = await startServe({ databaseUrl: await freshDatabase({ empty: true }), env });
  const [, token = ""] = await server.waitFor(/\/setup\?token=(\w+)\n/);
  expect(await server.client.account.inspect_link({ token })).toMatchObject({ purpose: "setup" });
  await server.stop();
});

describe("a short message names the cause and the cure of", () => {
  test("a busy port", async () => {
    const { port, close } = await listening();
    expect(await refusalOf({ port })).toMatch(/already in use.*--port/s);
    close();
  });

  test("an unreachable database, without its password", async () => {
    const { port, close } = await listening();
    const message = await refusalOf({ databaseUrl: `postgresql://jigline:hunter2@127.0.0.1:${port}/jigline` });
    close();
    expect(message).toMatch(new RegExp(`database at 127.0.0.1:${port}.*DATABASE_URL`, "s"));
    expect(message).not.toContain("hunter2");
  });

  test("an unwritable data folder", async () => {
    const dataFolder = path.join(scratchFolder({ file: "" }), "file", "data");
    expect(await refusalOf({ dataFolder })).toMatch(/Cannot write.*--data/s);
  });
});
