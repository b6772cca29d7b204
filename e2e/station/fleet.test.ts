import fs from "node:fs";
import path from "node:path";
import { io } from "socket.io-client";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { LINK_NAMESPACE, LINK_VERSION } from "../../core/live/link.ts";
import { RELAY_NAMESPACE } from "../../core/live/screen.ts";
import { heldAgents } from "../../server/live/held-agents.ts";
import { sweepStale } from "../../server/live/presence.ts";
import { stationsChanged } from "../../server/live/stations-changed.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { eventually, TestScreen } from "../support/station.ts";
import { enrolStation, openStation } from "./fixtures.ts";
import { PICTURE } from "./question-procedure.ts";

let server: TestServer;
/** On the same database. */
let other: TestServer;

/** A job leaves the queue once it has run, so each event is copied as it is published. */
const KEEP_EVENTS = `
  CREATE TABLE published (n serial, event json);
  CREATE FUNCTION keep_event() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN INSERT INTO public.published (event) VALUES (NEW.payload); RETURN NEW; END';
  CREATE TRIGGER keep_event AFTER INSERT ON graphile_worker._private_jobs FOR EACH ROW EXECUTE FUNCTION keep_event()`;

beforeAll(async () => {
  server = await startTestServer();
  await server.context.pool.query(KEEP_EVENTS);
  other = await startTestServer({ databaseUrl: server.databaseUrl });
});
afterAll(() => Promise.all([server.close(), other.close()]));

async function eventsAbout(id: string): Promise<string[]> {
  const query =
    "SELECT event->>'type' AS type FROM published WHERE event->'data'->>'id' = $1 AND event->>'type' IS NOT NULL ORDER BY n";
  return (await server.context.pool.query(query, [id])).rows.map(({ type }) => type);
}

async function watch(through: TestServer, station_id: string, role: "viewer" | "operator"): Promise<TestScreen> {
  const { key } = await through.addUser(role);
  const screen = await TestScreen.open(through.url + RELAY_NAMESPACE, { auth: { token: key, station_id } });
  onTestFinished(() => screen.close());
  return screen;
}

function link(token: string, link_version = LINK_VERSION) {
  const auth = { token, link_version, agent_version: "test" };
  const socket = io(server.url + LINK_NAMESPACE, {
    auth,
    transports: ["websocket"],
    forceNew: true,
    reconnection: false,
  });
  onTestFinished(() => void socket.disconnect());
  return socket;
}

describe("enrolment", () => {
  test("a token enrols one agent, which pins the signing key and may be started with it again", async () => {
    const { token, dataFolder, close } = await enrolStation(server, "Enrolled");
    const file = path.join(dataFolder, "station/credential.json");
    expect(JSON.parse(fs.readFileSync(file, "utf8")).signing_key).toBe(server.context.signingKey.publicKey);
    expect(fs.statSync(file).mode & 0o077).toBe(0);
    await expect(openStation({ server: server.url, token })).rejects.toMatchObject({ code: "link_invalid" });
    await close();
    const { screen } = await openStation({ server: server.url, token, dataFolder });
    await eventually(() => screen.state.view.link === "connected");
  });

  test("a new enrolment cuts off the earlier agent, and leaves the station's other keys", async () => {
    const { id, screen } = await enrolStation(server, "Replaced");
    const { key } = await server.client.stations.create_key({ id });
    await server.client.stations.enrol(await server.client.stations.create_token({ id }));
    await eventually(() => screen.state.view.link !== "connected");
    const headers = { authorization: `Bearer ${key}` };
    expect(await (await fetch(`${server.url}/api/v2/stations/current`, { headers })).json()).toMatchObject({ id });
  });

  test("an agent of another link version is told what to upgrade", async () => {
    const socket = link((await server.addStation()).key, LINK_VERSION + 1);
    const refusal = await new Promise((resolve) => socket.on("connect_error", resolve));
    expect(refusal).toMatchObject({
      data: { code: "protocol_mismatch", suggestion: expect.stringContaining("server") },
    });
  });
});

describe("the API", () => {
  test("stations are created, found, renamed, linked and deleted", async () => {
    const { stations, procedures } = server.client;
    const procedure = await procedures.create({ name: "Listed" });
    const { id } = await stations.create({ name: "100% line" });
    await stations.create({ name: "1000 line" });
    for (let times = 0; times < 2; times++) await stations.link({ id, procedure_id: procedure.id });
    expect((await stations.list({ search_query: "100% LINE" })).data).toMatchObject([
      { id, state: "not_enrolled", procedures_count: 1 },
    ]);
    expect(await stations.update({ id, name: "Renamed" })).toEqual({ id, name: "Renamed" });
    expect((await stations.list({ procedure_ids: [procedure.id] })).data).toMatchObject([{ name: "Renamed" }]);
    await stations.unlink({ id, procedure_id: procedure.id });
    expect(await stations.get({ id })).toMatchObject({
      procedures: [],
      online: false,
      queued_runs: 0,
      active_deployment_ids: [],
    });
    const { token } = await stations.create_token({ id });
    await stations.remove({ id });
    await expect(stations.get({ id })).rejects.toMatchObject({ code: "not_found" });
    await expect(stations.enrol({ token })).rejects.toMatchObject({ code: "link_invalid" });
    await expect(stations.create({ name: "Orphan", procedure_id: id })).rejects.toMatchObject({ code: "not_found" });
  });

  test("a station can see and start only itself", async () => {
    const [one, two] = await Promise.all([server.addStation(), server.addStation()]);
    await expect(one.client.stations.list()).rejects.toMatchObject({ code: "forbidden" });
    await expect(one.client.stations.get({ id: two.id })).rejects.toMatchObject({ code: "forbidden" });
    await expect(
      one.client.stations.start({ id: two.id, procedure_id: two.id, serial_number: "S" }),
    ).rejects.toMatchObject({ code: "forbidden" });
  });

  test("a PLC on another server starts a unit, and is told when the station is busy, offline or has no such procedure", async () => {
    const { id, procedureId: procedure_id, screen, close } = await enrolStation(server, "Automated");
    const start = (more = {}) =>
      other.client.stations.start({ id, procedure_id, serial_number: "A-1", part_number: "P-9", ...more });
    const undeployed = await server.client.procedures.create({ name: "Undeployed" });
    await server.client.stations.link({ id, procedure_id: undeployed.id });
    await expect(start({ procedure_id: undeployed.id })).rejects.toMatchObject({ code: "no_procedure" });
    const { run_id } = await start();
    await expect(start({ serial_number: "A-2" })).rejects.toMatchObject({ code: "station_busy" });
    await eventually(async () => (await other.client.stations.get({ id })).report?.units[0]?.serial_number === "A-1");
    await screen.answer("A-1", { good: "yes" });
    const run = await eventually(() => server.client.runs.get({ id: run_id }).catch(() => undefined));
    expect(run).toMatchObject({ outcome: "PASS", created_by_station: { id }, unit: { part: { number: "P-9" } } });
    await close();
    await eventually(async () => !(await other.client.stations.get({ id })).online);
    await expect(start()).rejects.toMatchObject({ code: "station_offline" });
  });
});

describe("presence", () => {
  test("going online and offline is each published once, however often the connection is replaced", async () => {
    const { id, key } = await server.addStation();
    const first = link(key);
    await eventually(async () => (await eventsAbout(id)).length > 0);
    const second = link(key);
    await eventually(() => second.connected && first.disconnected);
    expect(await server.client.stations.get({ id })).toMatchObject({ state: "online", agent_version: "test" });
    second.disconnect();
    await eventually(async () => (await eventsAbout(id)).includes("station.offline"));
    expect(await eventsAbout(id)).toEqual(["station.online", "station.offline"]);
  });

  test("the stations of a server that died go offline once, whichever servers notice", async () => {
    const { id } = await server.addStation();
    await server.context.db.station.update({
      where: { id },
      data: { online: true, connection_id: "gone", last_seen_at: new Date(0) },
    });
    await Promise.all([sweepStale(server.context), sweepStale(other.context)]);
    expect(await eventsAbout(id)).toEqual(["station.offline"]);
  });

  test("a pin reaches the agent, whose report gives the active deployment and its clock's skew", async () => {
    const { id: procedure_id } = await server.client.procedures.create({ name: "Pinned" });
    const { id, key } = await server.addStation([procedure_id]);
    const socket = link(key);
    let pinned: string | undefined;
    socket.on("assignment", ({ procedures }) => (pinned = procedures[0].deployment?.id));
    const { db } = other.context;
    const deployment = await db.deployment.create({
      data: { procedure_id, environment: "production", trigger: "manual", status: "ready" },
    });
    await db.stationProcedure.updateMany({ where: { station_id: id }, data: { deployment_id: deployment.id } });
    stationsChanged(other.context);
    expect(await eventually(() => pinned)).toBe(deployment.id);

    const shift = { since: new Date().toISOString(), pass: 0, fail: 0, other: 0 };
    const releases = [{ procedure_id, active_deployment_id: deployment.id }];
    const report = {
      queued_runs: 7,
      parked_count: 0,
      parked_runs: [],
      units: [],
      releases,
      operator: "a\0b",
      shift,
      problem: null,
    };
    for (let times = 0; times < 2; times++)
      await socket.emitWithAck("report", { ...report, sent_at: Date.now() + 3_600_000 });
    const station = await other.client.stations.get({ id });
    expect(station).toMatchObject({ queued_runs: 7, active_deployment_ids: [deployment.id] });
    expect(Math.round((station.clock_skew_ms ?? 0) / 60_000)).toBe(60);
    expect(await eventsAbout(deployment.id)).toEqual(["deployment.active"]);
  });
});

describe("the relay", () => {
  test("a viewer only watches, while an operator on another server tests a unit and sees its pictures", async () => {
    const { id, screen: local } = await enrolStation(server, "Relayed");
    const [viewer, operator] = await Promise.all([watch(server, id, "viewer"), watch(other, id, "operator")]);
    expect([viewer.state.can_control, operator.state.can_control]).toEqual([false, true]);
    expect(await viewer.scan("W-1")).toBe("forbidden");
    expect(await operator.scan("W-1")).toBe("ok");
    expect(await viewer.answer("W-1", { good: "no" })).toBe("forbidden");
    expect(await operator.answer("W-1", { good: "yes" })).toBe("ok");
    expect(await Promise.all([local, viewer, operator].map((screen) => screen.outcomeOf("W-1")))).toEqual([
      "PASS",
      "PASS",
      "PASS",
    ]);

    const picture = await other.client.stations.get_picture({ id, path: "images/board.svg" });
    expect(picture.headers.get("content-security-policy")).toContain("sandbox");
    expect(await picture.text()).toBe(PICTURE);
    await expect(other.client.stations.get_picture({ id, path: "procedure.yaml" })).rejects.toMatchObject({
      code: "not_found",
    });
  });

  test("nothing of a run crosses the link while nobody watches", async () => {
    const { id, test: run } = await enrolStation(server, "Unwatched");
    const agent = [...heldAgents(server.context).values()].find(({ stationId }) => stationId === id);
    let closed = false;
    agent?.socket.onAnyOutgoing((event) => (closed ||= event === "close_screen"));
    (await watch(server, id, "viewer")).close();
    await eventually(() => closed);
    await run("N-1");
    const events: string[] = [];
    agent?.socket.onAny((event) => events.push(event));
    await run("N-2");
    await eventually(() => events.length > 0);
    expect(new Set(events)).toEqual(new Set(["report"]));
  });

  test("a remote screen gets a fresh snapshot when the agent comes back, and no other station can feed it", async () => {
    const { id, dataFolder, folders, close } = await enrolStation(server, "Returning");
    const screen = await watch(other, id, "viewer");
    const impostor = link((await server.addStation()).key);
    const forged = await impostor.emitWithAck("screen_update", { screen: screen.socket.id, update: { now: 1 } });
    expect(forged.error.code).toBe("not_found");
    await close();
    await (await openStation({ dataFolder, folders })).test("B-1");
    expect(await screen.outcomeOf("B-1")).toBe("PASS");
  });
});
