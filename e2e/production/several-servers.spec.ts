import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { expect } from "@playwright/test";
import { type Agent, startAgent, stateOf } from "../operator/agent.ts";
import { button, openScreen, settled, startUnit, test, verdict } from "../operator/screen.ts";
import { questionProcedure } from "../station/question-procedure.ts";
import { signIn } from "../support/dashboard.ts";
import { readMetric } from "../support/metrics.ts";
import { lacks } from "../support/peers.ts";
import { runOf } from "../support/runs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { ADMIN } from "../support/server-command.ts";
import { eventually } from "../support/station.ts";
import { openWebhookSink, type WebhookSink } from "../support/webhook-sink.ts";
import { DEBIAN_POSTGRES } from "./debian-postgres.ts";
import { install, SECRETS } from "./installation.ts";

test.skip(lacks("nginx") || lacks("openssl") || lacks("Debian's Postgres", fs.existsSync(DEBIAN_POSTGRES)));
test.describe.configure({ mode: "serial" });
test.use({ ignoreHTTPSErrors: true });

let site: Awaited<ReturnType<typeof install>>;
let sink: WebhookSink;
let agent: Agent;
let stationId: string;
const undo: (() => unknown)[] = [];
const secrets: string[] = [...Object.values(SECRETS), ADMIN.apiKey, ADMIN.password];

const ofEachServer = (metric: string) => Promise.all(site.servers.map(({ url }) => readMetric(url, metric)));
const holderOf = async (namespace: string) =>
  (await ofEachServer(`jigline_sockets{namespace="${namespace}"}`)).findIndex((sockets) => sockets > 0);
const newProcedure = async (name: string) => (await site.client.procedures.create({ name })).id;
const unheard = (ids: string[]) => ids.filter((id) => sink.deliveriesOf("run.created", id).length === 0);

/** Four senders that resend until they are answered, as stations do. `midway` starts once a third are in. */
async function sendRuns(procedureId: string, outcome: "PASS" | "FAIL", midway = async () => {}): Promise<string[]> {
  const runs = Array.from({ length: 90 }, () => runOf(procedureId, { id: randomUUID(), outcome }));
  const station = await site.client.stations.create({ name: procedureId, procedure_id: procedureId });
  const headers = { authorization: `Bearer ${(await site.client.stations.create_key(station)).key}` };
  const waiting = [...runs];
  let meanwhile: Promise<void> | undefined;
  const sender = async (): Promise<void> => {
    for (let run = waiting.pop(); run; run = waiting.pop()) {
      if (waiting.length === 60) meanwhile = midway();
      await eventually(() => site.client.runs.create(run, { headers }).catch(() => undefined));
    }
  };
  await Promise.all([sender(), sender(), sender(), sender()]);
  await meanwhile;
  return runs.map(({ id }) => id as string);
}

test.beforeAll(async () => {
  test.setTimeout(300_000);
  [site, sink] = await Promise.all([install(undo), openWebhookSink()]);
  const { secret } = await site.client.webhooks.create({ url: sink.url, events: ["run.created", "alert.raised"] });
  const procedure_id = await newProcedure("Inspection");
  stationId = (await site.client.stations.create({ name: "Bench 1", procedure_id })).id;
  const { token } = await site.client.stations.create_token({ id: stationId });
  secrets.push(secret, token);
  agent = await startAgent({
    procedures: [scratchFolder(questionProcedure())],
    settings: { network: { ca_file: site.caFile } },
    args: ["--server", site.url, "--token", token],
  });
});
test.afterAll(async () => {
  await agent?.command.stop();
  sink?.close();
  for (const step of undo.reverse()) await step();
});

test("two servers share the jobs, and no job, webhook or alert runs twice", async () => {
  const procedure_id = await newProcedure("Shared");
  await site.client.alerts.create_rule({ kind: "consecutive_failures", procedure_id });
  const ids = await sendRuns(procedure_id, "FAIL");
  await expect.poll(() => unheard(ids)).toEqual([]);
  const alert = await eventually(async () => (await site.client.alerts.list()).data[0]);
  await expect.poll(() => sink.deliveriesOf("alert.raised", alert.id)).not.toEqual([]);
  await expect.poll(() => ofEachServer("jigline_jobs_waiting")).toEqual([0, 0]);

  expect(Math.min(...(await ofEachServer("jigline_runs_total")))).toBeGreaterThan(0);
  expect(Math.min(...(await ofEachServer("jigline_jobs_total")))).toBeGreaterThan(0);
  expect(ids.flatMap((id) => sink.deliveriesOf("run.created", id))).toHaveLength(ids.length);
  expect(sink.deliveriesOf("alert.raised", alert.id)).toHaveLength(1);
  expect((await site.client.alerts.list()).data).toHaveLength(1);
});

test("a browser on one server drives a station on the other, and goes on when the station's is killed", async ({
  page,
}) => {
  await signIn(page, site.url);
  await expect.poll(() => holderOf("/station")).not.toBe(-1);
  const stationsServer = await holderOf("/station");
  await expect(async () => {
    await openScreen(page, `${site.url}/stations/${stationId}/screen`);
    expect(await holderOf("/screen")).toBe(1 - stationsServer);
  }).toPass({ timeout: 90_000 });
  await startUnit(page, "ACROSS-1");
  await expect(page.getByRole("radio", { name: "yes" })).toBeVisible();

  await site.servers[stationsServer].stop("SIGKILL");
  const survivor = site.servers[1 - stationsServer].url;
  await expect.poll(() => readMetric(survivor, 'jigline_sockets{namespace="/station"}')).toBe(1);
  await page.getByRole("radio", { name: "yes" }).tap();
  await settled(page);
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
  await expect.poll(async () => (await stateOf(agent)).view.queue).toEqual({ queued: 0, parked: 0 });
  expect((await site.client.runs.list({ serial_numbers: ["ACROSS-1"] })).data).toMatchObject([{ outcome: "PASS" }]);
  await site.restart(stationsServer);
});

for (const [index, signal] of (["SIGKILL", "SIGTERM"] as const).entries()) {
  test(`${signal} to one server amid uploads loses and doubles no run, webhook or alert`, async () => {
    const procedure_id = await newProcedure(signal);
    const rule = await site.client.alerts.create_rule({ kind: "consecutive_failures", procedure_id });
    const ids = await sendRuns(procedure_id, "FAIL", async () => {
      expect((await site.servers[index].stop(signal)).code).toBe(signal === "SIGTERM" ? 0 : null);
    });
    await expect.poll(() => unheard(ids)).toEqual([]);
    expect((await site.client.procedures.get({ id: procedure_id })).runs_count).toBe(ids.length);
    expect(new Set(ids.flatMap((id) => sink.deliveriesOf("run.created", id))).size).toBe(ids.length);
    expect((await site.client.alerts.list()).data.filter(({ rule_id }) => rule_id === rule.id)).toHaveLength(1);
    await site.restart(index);
  });
}

test("a large attachment streams through nginx, and no log holds a secret", async () => {
  const { id } = await site.client.runs.create(runOf(await newProcedure("Attached")));
  const { upload_url } = await site.client.runs.create_attachment({ id, name: "scope.bin" });
  expect(await site.client.upload(upload_url, Buffer.alloc(5_000_000, 7))).toMatchObject({ size: 5_000_000 });
  secrets.push(new URL(upload_url).searchParams.get("token") as string);
  await expect.poll(site.accessLog).toContain(" PUT ");

  const logs = site.serverLogs();
  expect(secrets.filter((secret) => (logs + site.accessLog()).includes(secret))).toEqual([]);
  const lines = logs.split("\n").filter((line) => !/^(Jigline is ready|Stopped\.|$)/.test(line));
  expect(lines.filter((line) => !line.startsWith('{"level":'))).toEqual([]);
  expect(lines.length).toBeGreaterThan(100);
});
