import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Journal } from "../../station-agent/journal/journal.ts";
import { runJigline } from "../support/command.ts";
import { relay } from "../support/front.ts";
import { lacks } from "../support/peers.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";
import { eventually } from "../support/station.ts";
import { enrolStation, openStation } from "./fixtures.ts";
import { openFront, openProxy } from "./front.ts";
import { questionProcedure } from "./question-procedure.ts";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

const runsOf = async (procedureId: string) =>
  (await server.client.runs.list({ procedure_ids: [procedureId], sort_by: "created_at", sort_order: "asc" })).data;
const serialsOf = async (procedureId: string) => (await runsOf(procedureId)).map(({ unit }) => unit.serial_number);

test("the line keeps going through an outage and a restart, and then every run arrives in order", async () => {
  const front = await openFront(server.url);
  const first = await enrolStation(server, "Outage", { server: front.url });
  const { dataFolder, folders, procedureId } = first;
  front.setDown(true);
  expect(await first.test("O-1")).toBe("PASS");
  await first.close();
  const { screen, test: run } = await openStation({ dataFolder, folders });
  expect(await run("O-2", "no")).toBe("FAIL");
  expect(screen.state.view).toMatchObject({ name: "Station for Outage", link: "away", queue: { queued: 2 } });
  front.setDown(false);
  await eventually(() => screen.state.view.queue.queued === 0);
  expect(await serialsOf(procedureId)).toEqual(["O-1", "O-2"]);
  expect(await new Journal(dataFolder).outgoing()).toEqual([]);
});

test("a page with status 200, foreign JSON and a lost reply neither lose a run or its attachment nor double them", async () => {
  const folder = scratchFolder({
    ...questionProcedure("Garbled", "setup: [{name: Trace, typescript: trace.ts}]"),
    "trace.ts":
      'export default ({ attach }) => { attach.data("1,2,3", "trace.csv"); attach.link("https://example.com/big"); };',
  });
  const front = await openFront(server.url);
  const {
    screen,
    procedureId,
    test: run,
  } = await enrolStation(server, "Garbled", { server: front.url, folders: [folder] });
  const faults: Record<string, string[]> = { runs: ["page", "lost"], content: ["json"] };
  front.meddle = (request, response, pass) => {
    const fault = faults[request.url?.split("?")[0]?.split("/").at(-1) ?? ""]?.shift();
    if (fault === "page") response.writeHead(200, { "content-type": "text/html" }).end("<h1>Sign in to the proxy</h1>");
    if (fault === "json") response.writeHead(200, { "content-type": "application/json" }).end('{"ok": true}');
    if (fault === "lost") void pass().then(() => response.destroy());
    return fault !== undefined;
  };
  await run("G-1");
  await eventually(() => faults.content?.length === 0 && screen.state.view.queue.queued === 0);
  const runs = await runsOf(procedureId);
  expect(runs).toHaveLength(1);
  const files = (await server.client.runs.get({ id: runs[0].id })).attachments.filter(
    ({ name }) => name === "trace.csv",
  );
  expect(files).toHaveLength(1);
  expect(await (await fetch(files[0].download_url as string)).text()).toBe("1,2,3");
});

test("a run and an attachment that a proxy changes on their way are sent again, and stored as they were made", async () => {
  const folder = scratchFolder({
    ...questionProcedure("Changed", "setup: [{name: Trace, typescript: trace.ts}]"),
    "trace.ts": 'export default ({ attach }) => { attach.data("C-1111", "trace.txt"); };',
  });
  const front = await openFront(server.url);
  const station = await enrolStation(server, "Changed", { server: front.url, folders: [folder] });
  const unspoilt = new Set(["runs", "content"]);
  front.meddle = (request, response, pass) => {
    if (!unspoilt.delete(request.url?.split("?")[0]?.split("/").at(-1) ?? "")) return false;
    void buffer(request).then(async (body) =>
      relay(await pass(Buffer.from(`${body}`.replace("1111", "1117"))), response),
    );
    return true;
  };
  await station.test("C-1111");
  await eventually(() => unspoilt.size === 0 && station.screen.state.view.queue.queued === 0);
  expect(station.screen.state.view.queue.parked).toBe(0);
  expect(await serialsOf(station.procedureId)).toEqual(["C-1111"]);
  const { attachments } = await server.client.runs.get((await runsOf(station.procedureId))[0]);
  expect(await (await fetch(attachments[0].download_url as string)).text()).toBe("C-1111");
});

test("a run that always meets a fault holds up no other", async () => {
  const front = await openFront(server.url);
  const { screen, procedureId, test: run } = await enrolStation(server, "Poison", { server: front.url });
  let poisonLength: string | undefined;
  front.meddle = ({ url, headers }, response) => {
    if (url !== "/api/v2/runs") return false;
    poisonLength ??= headers["content-length"];
    if (headers["content-length"] === poisonLength) response.writeHead(413).end("<h1>Too large</h1>");
    return headers["content-length"] === poisonLength;
  };
  await run(`P-${"1".repeat(50)}`);
  await run("P-2");
  await eventually(async () => (await serialsOf(procedureId)).length > 0 && screen.state.view.queue.queued === 1);
  expect(await serialsOf(procedureId)).toEqual(["P-2"]);
});

test("a refused run is parked, shown, blocks no other, survives a restart, and goes when its cause is mended", async () => {
  const folders = ["Unlinked", "Linked"].map((name) => scratchFolder(questionProcedure(name)));
  const first = await enrolStation(server, "Linked", { folders });
  const { id, dataFolder } = first;
  for (const [index, choice] of first.screen.state.view.procedures.entries()) {
    await first.screen.send({ type: "select_procedure", id: choice.id });
    await first.test(`R-${index}`);
  }
  await eventually(async () => (await serialsOf(first.procedureId)).length === 1);
  await first.close();

  const { screen } = await openStation({ dataFolder, folders });
  expect(screen.state.view.queue).toMatchObject({
    queued: 0,
    parked: 1,
    last_refusal: expect.stringContaining("Unlinked"),
  });
  const report = await eventually(async () => {
    const station = await server.client.stations.get({ id });
    return station.online && station.report?.parked_count === 1 && station.report;
  });
  expect(report.parked_runs).toMatchObject([{ serial_number: "R-0", outcome: "PASS" }]);
  expect(await server.client.stations.retry_parked({ id, run_ids: [report.parked_runs[0].id] })).toEqual({ queued: 1 });
  await eventually(
    async () =>
      (await server.client.stations.get({ id })).report?.parked_runs[0]?.parked_at > report.parked_runs[0].parked_at,
  );

  const unlinked = await server.client.procedures.create({ name: "unlinked" });
  await server.client.stations.link({ id, procedure_id: unlinked.id });
  await eventually(async () => (await serialsOf(unlinked.id)).length === 1);
  expect(fs.readdirSync(path.join(dataFolder, "station/outbox"))).toEqual([]);
});

test("a revoked station is cut off, keeps its runs, and delivers them once it is enrolled again", async () => {
  const { id, screen, dataFolder, folders, procedureId, test: run, close } = await enrolStation(server, "Revoked");
  await server.client.stations.revoke({ id });
  expect(await server.client.stations.get({ id })).toMatchObject({ state: "revoked", online: false });
  expect(await run("V-1")).toBe("PASS");
  await eventually(() => screen.state.view.link === "refused");
  expect(screen.state.view.queue).toMatchObject({ queued: 1, parked: 0 });
  await close();
  await openStation({ dataFolder, folders, token: (await server.client.stations.create_token({ id })).token });
  expect(await eventually(async () => (await serialsOf(procedureId))[0])).toBe("V-1");
});

test("delivered journals are pruned by the station's rule, and waiting ones never", async () => {
  const front = await openFront(server.url);
  const dataFolder = scratchFolder({ "station.yaml": "keep: {runs: 1}" });
  const { screen, folders, test: run, close } = await enrolStation(server, "Pruned", { server: front.url, dataFolder });
  for (const serial of ["K-1", "K-2"]) await run(serial);
  await eventually(() => screen.state.view.queue.queued === 0);
  front.setDown(true);
  for (const serial of ["K-3", "K-4"]) await run(serial);
  await close();
  await openStation({ dataFolder, folders });
  const journal = new Journal(dataFolder);
  await eventually(async () => (await journal.all()).length === 3);
  expect(await journal.outgoing()).toHaveLength(2);
});

test("requires goes by the server, and in an outage by what the station has cached", async () => {
  const earlier = await enrolStation(server, "Flash");
  await earlier.test("Q-GOOD");
  await earlier.test("Q-BAD", "no");
  await earlier.test("Q-SPARE");
  await eventually(async () => (await serialsOf(earlier.procedureId)).length === 3);
  const front = await openFront(server.url);
  const folders = [scratchFolder(questionProcedure("Final", "requires: [flash]"))];
  const online = await enrolStation(server, "Final", { server: front.url, folders });
  const { dataFolder } = online;
  expect([await online.test("q-good"), await online.test("Q-BAD"), await online.test("Q-NEW")]).toEqual([
    "PASS",
    "requirement_not_met",
    "requirement_not_met",
  ]);
  await eventually(() => online.screen.state.view.slots[0]?.run === null);
  await online.close();

  front.setDown(true);
  const offline = await openStation({ dataFolder, folders });
  expect([await offline.test("Q-SPARE"), await offline.test("Q-BAD"), await offline.test("Q-NEW")]).toEqual([
    "PASS",
    "requirement_not_met",
    "requirement_unknown",
  ]);
  await offline.close();
  const lenient = await openStation({
    dataFolder,
    folders: [scratchFolder(questionProcedure("Final", "requires: [Flash]\nrequires_offline: allow"))],
  });
  expect([await lenient.test("Q-BAD"), await lenient.test("Q-NEW")]).toEqual(["requirement_not_met", "PASS"]);
});

test("a badge and a PIN from the dashboard sign in with the server away, until they are withdrawn", async () => {
  const { email, id: userId } = await server.addUser("operator");
  const badge = await server.client.badges.create({ name: "Operator 1", kind: "badge", code: "b-7731", email });
  const pins = await Promise.all(
    ["Operator 2", "Operator 3"].map((name) => server.client.badges.create({ name, kind: "pin", code: "4711" })),
  );
  const front = await openFront(server.url);
  const { dataFolder, folders, procedureId, close } = await enrolStation(server, "Signed", { server: front.url });
  await close();
  expect(fs.readFileSync(path.join(dataFolder, "station/state.json"), "utf8").toLowerCase()).not.toContain("b-7731");
  front.setDown(true);
  const { screen, test: run } = await openStation({ dataFolder, folders });
  expect(await screen.send({ type: "sign_in", operator: pins[1].id, pin: "4712" })).toBe("sign_in_refused");
  expect(await screen.send({ type: "sign_in", operator: pins[1].id, pin: "4711" })).toBe("ok");
  expect(await screen.send({ type: "sign_in", badge: "B-7731" })).toBe("ok");
  await run("S-1");
  front.setDown(false);
  expect((await eventually(async () => (await runsOf(procedureId))[0])).operated_by?.id).toBe(userId);
  for (const each of [badge, ...pins]) await server.client.badges.delete(each);
  await eventually(() => screen.state.view.operator === null);
});

test.skipIf(lacks("openssl"))("a station reaches a server with a private CA through a proxy", async () => {
  const keys = scratchFolder();
  const subject = ["-subj", "/CN=Test CA", "-addext", "subjectAltName=IP:127.0.0.1"];
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "key.pem"];
  execFileSync("openssl", ["req", "-x509", ...key, ...subject, "-out", "ca.pem"], { cwd: keys, stdio: "pipe" });
  const [tlsKey, cert] = ["key.pem", "ca.pem"].map((name) => fs.readFileSync(path.join(keys, name)));
  const [front, proxy] = await Promise.all([openFront(server.url, { key: tlsKey, cert }), openProxy()]);
  await expect(enrolStation(server, "Untrusted", { server: front.url })).rejects.toThrow(/certificate/);

  const dataFolder = scratchFolder({
    "ca.pem": cert,
    "station.yaml": `network: {proxy: "${proxy.url}", ca_file: ca.pem}`,
  });
  const { procedureId, test: run } = await enrolStation(server, "Proxied", { server: front.url, dataFolder });
  await run("X-1");
  await eventually(async () => (await serialsOf(procedureId)).length === 1);
  expect(new Set(proxy.tunnels)).toEqual(new Set([new URL(front.url).host]));
  expect(proxy.tunnels.length).toBeGreaterThanOrEqual(2);
});

test("run --upload keeps a run while the server is away, and sends it with the next one", async () => {
  const front = await openFront(server.url);
  const [dataFolder, folder] = [
    scratchFolder(),
    scratchFolder({ "procedure.yaml": "name: From a desk\nmain: [{name: Nothing}]" }),
  ];
  const env = { JIGLINE_SERVER: front.url, JIGLINE_API_KEY: ADMIN.apiKey };
  const upload = (serial: string) =>
    runJigline(["run", folder, "--serial", serial, "--part", "P", "--upload", "--data", dataFolder], { env });
  front.setDown(true);
  await upload("D-1");
  expect(await new Journal(dataFolder).outgoing()).toHaveLength(1);
  front.setDown(false);
  expect((await upload("D-2")).code).toBe(0);
  const { data } = await server.client.procedures.list({ search_query: "From a desk" });
  expect(await serialsOf(data[0].id)).toEqual(["D-1", "D-2"]);
});
