import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { io, type Socket } from "socket.io-client";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHANGES_NAMESPACE } from "../../core/api/changes.ts";
import type { Operation } from "../../core/api/operation.ts";
import { CALLERS, type Caller, ROLES, type Rule } from "../../core/api/rules.ts";
import { OPERATIONS } from "../../core/api/table.ts";
import { LINK_VERSION } from "../../core/live/link.ts";
import { runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { NAMESPACES } from "../sockets/table.ts";

/** Beyond these, only admins and engineers may change anything, and only they and viewers may read. */
const EXCEPTIONS: Record<Exclude<Caller, "admin" | "engineer">, RegExp> = {
  anonymous:
    /^(account\.(sign_in|sign_in_by_link|inspect_link|accept_link)|attachments\.(upload|download)|site\.(openapi|reference)|stations\.enrol|repositories\.push)$/,
  operator: /^(account\.\w+|users\.get_current|stations\.(list|start|get_picture))$/,
  viewer: /^(account\.\w+|keys\.\w+)$/,
  station:
    /^(\w+\.(create|create_attachment)|attachments\.\w+|runs\.update(_metadata)?|units\.(update|\w+_child|delete_attachment)|v1\.(create_run|initialize_upload|sync_upload|import)|imports\.(structured|tabular)|stations\.start)$/,
};

const operations = Object.entries<Operation>(OPERATIONS);
const keys: Partial<Record<Caller, string>> = {};
const sockets: Socket[] = [];
let server: TestServer;
let stationId: string;

beforeAll(async () => {
  server = await startTestServer({ logLevel: "silent" });
  for (const role of ROLES) keys[role] = (await server.addUser(role)).key;
  ({ id: stationId, key: keys.station } = await server.addStation());
});
afterAll(async () => {
  for (const socket of sockets) socket.close();
  await server.close();
});

function refusalFor(caller: Caller, rule: Rule): string {
  if (rule.includes(caller)) return "let in";
  return caller === "anonymous" ? "unauthenticated" : "forbidden";
}

function verdictOf(code: string | undefined): string {
  return code && ["unauthenticated", "forbidden", "internal"].includes(code) ? code : "let in";
}

/** The input names nothing that exists, and a body is broken, so a caller who is let in changes nothing. */
async function knock(caller: Caller, { method, path, allow }: Operation): Promise<string> {
  const ownStation = caller === "station" && path.startsWith("/v2/stations/{id}");
  const response = await fetch(
    `${server.url}/api${path.replace(/\{\w+\}/g, () => (ownStation ? stationId : randomUUID()))}`,
    {
      method,
      headers: keys[caller] ? { authorization: `Bearer ${keys[caller]}` } : {},
      body: method === "GET" || method === "DELETE" ? undefined : "{",
    },
  );
  const text = await response.text();
  // The handler of an open route may want a signature of its own, which only a caller who was let in is asked for.
  if (allow.includes("anonymous") && response.status === 401 && /signature/.test(text)) return "let in";
  return verdictOf(response.ok ? undefined : JSON.parse(text).error_code);
}

function connect(path: string, token?: string, extraHeaders = {}): Promise<Socket | string> {
  const auth = { token, link_version: LINK_VERSION, agent_version: "test", station_id: stationId };
  const socket = io(server.url + path, {
    auth,
    extraHeaders,
    transports: ["websocket"],
    forceNew: true,
    reconnection: false,
  });
  sockets.push(socket);
  return new Promise((resolve) => {
    socket.on("connect", () => resolve(socket));
    socket.on("connect_error", (error) => resolve(Object(error).data?.code ?? error.message));
  });
}

describe.each(CALLERS)("%s", (caller) => {
  test("is let into exactly the routes whose rule names it", async () => {
    for (const [name, operation] of operations) {
      expect(await knock(caller, operation), name).toBe(refusalFor(caller, operation.allow));
    }
  });

  test("is let into exactly the sockets and socket events whose rule names it", async () => {
    for (const { path, allow, events } of NAMESPACES) {
      const socket = await connect(path, keys[caller]);
      expect(typeof socket === "string" ? socket : "let in", path).toBe(refusalFor(caller, allow));
      if (typeof socket === "string") continue;
      for (const [name, event] of Object.entries(events)) {
        expect(verdictOf((await socket.emitWithAck(name, 0)).error?.code), name).toBe(refusalFor(caller, event.allow));
      }
      expect(await socket.emitWithAck("constructor")).toMatchObject({ error: { code: "not_found" } });
    }
  });
});

test("a rule that opens a route beyond its role's usual reach is a listed exception", () => {
  const reads = (caller: string, { method }: Operation) =>
    method === "GET" && (caller === "viewer" || caller === "station");
  const unlisted = Object.entries(EXCEPTIONS).flatMap(([caller, listed]) =>
    operations
      .filter(([, operation]) => operation.allow.includes(caller as Caller) && !reads(caller, operation))
      .filter(([name]) => !listed.test(name) && !EXCEPTIONS.anonymous.test(name))
      .map(([name]) => `${caller}: ${name}`),
  );
  expect(unlisted).toEqual([]);
});

test("nothing is reachable without a rule: no route handler, server action or socket listener outside the tables", async () => {
  const sources = ["app", "components"].flatMap((folder) =>
    (fs.readdirSync(packagePath(folder), { recursive: true }) as string[])
      .filter((file) => /\.tsx?$/.test(file))
      .map((file) => packagePath(folder, file)),
  );
  expect(
    sources.filter(
      (file) => /[\\/]route\.tsx?$/.test(file) || /["']use server["']/.test(fs.readFileSync(file, "utf8")),
    ),
  ).toEqual([]);
  const { _nsps: served } = server.context.io;
  expect([...served.keys()].sort()).toEqual(["/", ...NAMESPACES.map(({ path }) => path)].sort());
  const listeners = [...served.values()].flatMap((namespace) =>
    [...namespace.sockets.values()].flatMap((socket) => socket.eventNames()),
  );
  expect(listeners.filter((name) => !["error", "disconnect", "disconnecting"].includes(String(name)))).toEqual([]);
  expect(await connect("/", keys.admin)).toMatch(/nothing/);
});

describe("a key", () => {
  const dropped = (socket: Socket | string) => new Promise((resolve) => (socket as Socket).on("disconnect", resolve));

  test("is stored hashed, and revoking it drops its sockets on every server", async () => {
    const second = await startTestServer({ databaseUrl: server.databaseUrl });
    const { id, key } = await second.client.keys.create({ name: "Script" });
    expect(JSON.stringify(await server.context.db.apiKey.findMany())).not.toContain(key);
    const drop = dropped(await connect(CHANGES_NAMESPACE, key));
    await second.client.keys.revoke({ id });
    expect(await drop).toBe("io server disconnect");
    expect(await connect(CHANGES_NAMESPACE, key)).toBe("unauthenticated");
    await second.close();
  });

  test("stops working when it expires, sockets too", async () => {
    const { id, key } = await server.client.keys.create({ name: "Brief" });
    await server.context.db.apiKey.update({ where: { id }, data: { expires_at: new Date(Date.now() + 2000) } });
    const socket = await connect(CHANGES_NAMESPACE, key);
    if (typeof socket !== "string") await dropped(socket);
    expect(await connect(CHANGES_NAMESPACE, key)).toBe("unauthenticated");
  });

  test("is seen and revoked only by its holder or an admin", async () => {
    const [one, another] = [await server.addUser("engineer"), await server.addUser("engineer")];
    expect((await one.client.keys.list()).data).toMatchObject([{ id: one.keyId }]);
    await expect(one.client.keys.revoke({ id: another.keyId })).rejects.toMatchObject({ code: "not_found" });
  });

  test("follows its holder's role at once", async () => {
    const { id, key } = await server.addUser("viewer");
    const drop = dropped(await connect(CHANGES_NAMESPACE, key));
    await server.client.users.update({ id, role: "operator" });
    await drop;
    expect(await connect(CHANGES_NAMESPACE, key)).toBe("forbidden");
  });
});

test("a browser's socket hears of a new run, but only from the dashboard's own origin", async () => {
  const cookie = await server.cookieOf((await server.addUser("viewer")).email);
  expect(await connect(CHANGES_NAMESPACE, undefined, { cookie, origin: "http://127.0.0.1:1" })).toBe("forbidden");
  const topics: string[] = [];
  ((await connect(CHANGES_NAMESPACE, undefined, { cookie, origin: server.url })) as Socket).on("changed", ({ topic }) =>
    topics.push(topic),
  );
  await server.client.runs.create(runOf((await server.client.procedures.create({ name: "Live" })).id));
  await expect.poll(() => topics).toContain("runs");
});
