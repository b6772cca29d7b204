import { randomUUID } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import type { EventType } from "../../core/api/events.ts";
import { runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { type Received, type Receiver, startReceiver } from "../../e2e/support/webhook-receiver.ts";
import { inTransaction } from "../database/sql.ts";
import { publish } from "../events/publish.ts";
import { post } from "./post.ts";
import { queueWebhooks } from "./sender.ts";

const PATIENT = { timeout: 30_000 };
const receivers: Receiver[] = [];
let server: TestServer;
let procedureId: string;

beforeAll(async () => {
  server = await startTestServer();
  procedureId = (await server.client.procedures.create({ name: "Board" })).id;
});
afterEach(async () => {
  await server.context.db.webhook.deleteMany();
  for (const receiver of receivers.splice(0)) receiver.close();
});
afterAll(() => server.close());

async function subscribe(answer?: Receiver["answer"], events: EventType[] = ["run.created"]) {
  const receiver = await startReceiver(answer);
  receivers.push(receiver);
  await server.client.settings.update({ webhook_allow: ["127.0.0.1"] });
  const { id, secret } = await server.client.webhooks.create({ url: receiver.url, events });
  const log = async () => (await server.client.webhooks.list_deliveries({ id })).data;
  return { id, secret, receiver, received: receiver.received, log };
}

const addRun = (outcome: "PASS" | "FAIL" = "PASS") => server.client.runs.create(runOf(procedureId, { outcome }));
const verified = (secret: string, received?: Received) =>
  new Webhook(secret).verify(received?.body ?? "", received?.headers ?? {});

test("each endpoint gets the events that it asked for, signed so that the standard's verifier takes them", async () => {
  const all = await subscribe();
  const failures = await subscribe(undefined, ["run.failed"]);
  await addRun();
  const { id } = await addRun("FAIL");
  await expect.poll(() => [all.received.length, failures.received.length], PATIENT).toEqual([2, 1]);
  expect(verified(failures.secret, failures.received[0])).toMatchObject({ type: "run.failed", data: { id } });
  expect(() => verified(all.secret, failures.received[0])).toThrow();
  expect(JSON.stringify(await server.context.db.webhook.findMany())).not.toContain(all.secret);
});

test("an event whose transaction fails is never sent, and one that is heard twice is logged once", async () => {
  const hook = await subscribe();
  const failing = inTransaction(server.context.pool, async (connection) => {
    await publish(connection, "run.created", { id: "undone" });
    throw new Error("undone");
  });
  await expect(failing).rejects.toThrow("undone");
  const event = {
    id: randomUUID(),
    type: "run.created",
    timestamp: new Date().toISOString(),
    data: { id: "twice" },
  } as const;
  await Promise.all([queueWebhooks(server.context, event), queueWebhooks(server.context, event)]);
  const { id } = await addRun();
  const logged = async () => (await hook.log()).map(({ body, state }) => [JSON.parse(body).data.id, state]);
  await expect.poll(logged, PATIENT).toEqual([
    [id, "delivered"],
    ["twice", "delivered"],
  ]);
});

test("a failure is retried under the same id, is logged, and can be replayed", async () => {
  const hook = await subscribe((response) => response.writeHead(hook.received.length === 1 ? 500 : 204).end("busy\0"));
  await addRun();
  await expect
    .poll(hook.log, PATIENT)
    .toMatchObject([
      { state: "delivered", attempts: [{ status: 500, error: "Answered 500: busy␀" }, { status: 204 }] },
    ]);
  const delivery_id = (await hook.log())[0]?.id as string;
  await server.client.webhooks.replay({ id: hook.id, delivery_id });
  await expect
    .poll(() => hook.received.map(({ headers }) => headers["webhook-id"]), PATIENT)
    .toEqual(Array(3).fill(delivery_id));
});

test("an endpoint that never answers holds only its own few requests", async () => {
  const stuck = await subscribe(() => {});
  const quick = await subscribe();
  for (let count = 0; count < 20; count++) await addRun();
  await expect.poll(() => quick.received.length, PATIENT).toBe(20);
  expect((await stuck.log()).map(({ state }) => state)).toEqual(Array(20).fill("pending"));
  expect(stuck.received.length).toBeLessThan(20);
});

test("two servers send each event once between them", async () => {
  const second = await startTestServer({ databaseUrl: server.databaseUrl });
  const hook = await subscribe();
  await Promise.all(
    Array.from({ length: 30 }, (_, index) => (index % 2 ? second : server).client.runs.create(runOf(procedureId))),
  );
  await expect
    .poll(async () => (await hook.log()).filter(({ state }) => state === "delivered").length, PATIENT)
    .toBe(30);
  await second.close();
  expect(hook.received).toHaveLength(30);
});

test.each([
  [410, 0, /410/],
  [500, 99, /three days/],
])(
  "status %i after %i failures switches the webhook off, and what it missed can be sent later",
  async (status, failures, reason) => {
    const { id, receiver, log } = await subscribe((response) => response.writeHead(status).end());
    const row = {
      webhook_id: id,
      event_id: randomUUID(),
      event_type: "run.created",
      body: "{}",
      next_attempt_at: new Date(),
    };
    await server.context.db.webhookDelivery.create({ data: { ...row, failures } });
    await expect
      .poll(() => server.client.webhooks.get({ id }), PATIENT)
      .toMatchObject({ enabled: false, failed: 1, disabled_reason: expect.stringMatching(reason) });
    receiver.answer = (response) => response.end();
    await server.client.webhooks.update({ id, enabled: true });
    expect(await server.client.webhooks.replay_undelivered({ id })).toEqual({ count: 1 });
    await expect.poll(log, PATIENT).toMatchObject([{ state: "delivered" }]);
  },
);

test("after a rotation both secrets verify, until the overlap ends", async () => {
  const { id, secret, received } = await subscribe();
  const second = await server.client.webhooks.rotate_secret({ id });
  expect(await server.client.webhooks.test({ id })).toMatchObject({ state: "delivered" });
  for (const each of [secret, second.secret])
    expect(verified(each, received[0])).toMatchObject({ type: "webhook.test" });
  await server.context.db.webhook.update({ where: { id }, data: { previous_secret_expires_at: new Date(0) } });
  await server.client.webhooks.test({ id });
  expect(verified(second.secret, received[1])).toBeDefined();
  expect(() => verified(secret, received[1])).toThrow();
});

test("a redirect is a failure, and is not followed", async () => {
  const elsewhere = await subscribe();
  const { id } = await subscribe((response) => response.writeHead(307, { location: elsewhere.receiver.url }).end());
  expect(await server.client.webhooks.test({ id })).toMatchObject({ state: "failed", attempts: [{ status: 307 }] });
  expect(elsewhere.received).toEqual([]);
});

test("a private address is refused when it is given, and at each attempt, unless it is allowed", async () => {
  const { id, receiver } = await subscribe();
  await server.client.settings.update({ webhook_allow: [] });
  await expect(server.client.webhooks.create({ url: receiver.url, events: ["run.created"] })).rejects.toMatchObject({
    code: "address_not_allowed",
  });
  expect((await server.client.webhooks.test({ id })).attempts[0]?.error).toMatch(/allow list/);
  expect(receiver.received).toEqual([]);
});

test("a name is resolved once, and that address is both checked and connected to", async () => {
  const { receiver } = await subscribe();
  const asked: string[] = [];
  const resolve = async (host: string) => {
    asked.push(host);
    return ["127.0.0.1"];
  };
  const request = {
    url: receiver.url.replace("127.0.0.1", "mes.test"),
    headers: {},
    body: "",
    signal: new AbortController().signal,
  };
  await expect(post({ ...request, allowList: [] }, resolve)).rejects.toThrow(/resolves to 127.0.0.1/);
  expect(await post({ ...request, allowList: ["127.0.0.0/8"] }, resolve)).toMatchObject({ status: 200 });
  expect(asked).toEqual(["mes.test", "mes.test"]);
  expect(receiver.received.map(({ headers }) => headers.host)).toEqual([new URL(request.url).host]);
});
