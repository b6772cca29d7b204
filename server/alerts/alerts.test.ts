import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { phaseOf, runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { SYSTEM } from "../accounts/actor.ts";
import { ingestRun } from "../runs/ingest/store-run.ts";
import { reviewAlerts, reviewSilentStations } from "./review.ts";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

async function newLine() {
  const { client, context } = server;
  const { id: procedure_id } = await client.procedures.create({ name: `Board ${randomUUID()}` });
  const stations = [await server.addStation([procedure_id]), await server.addStation([procedure_id])];
  let minute = 0;
  const record = (fields) => {
    const at = new Date(Date.UTC(2026, 0, 1, 0, minute++)).toISOString();
    return runOf(procedure_id, { started_at: at, ended_at: at, ...fields });
  };
  return {
    procedure_id,
    stations,
    record,
    /** The job queue hears the same event, so each run is reviewed twice, perhaps at once. */
    async test(fields, station = 0) {
      const { id } = await stations[station].client.runs.create(record(fields));
      await reviewAlerts(context, { id, type: "run.created", timestamp: "", data: { id, procedure_id } });
    },
    async rule(fields) {
      const { id } = await client.alerts.create_rule({ procedure_id, ...fields });
      const alerts = async () =>
        (await client.alerts.list({ limit: 500 })).data.filter((alert) => alert.rule_id === id);
      const states = async () => (await alerts()).map((alert) => (alert.resolved_at ? "resolved" : "open"));
      return { id, alerts, states };
    },
  };
}

const [PASS, FAIL] = [{ outcome: "PASS" }, { outcome: "FAIL" }];

test("failures in a row at one station are one alert, which a pass ends", async () => {
  const line = await newLine();
  const rule = await line.rule({ kind: "consecutive_failures", failures: 3 });
  for (const run of [FAIL, { outcome: "ABORTED" }, { ...FAIL, simulated: true }, FAIL]) await line.test(run);
  await line.test(FAIL, 1);
  expect(await rule.states()).toEqual([]);
  await Promise.all([line.test(FAIL), line.test(FAIL), line.test(FAIL)]);
  expect(await rule.alerts()).toMatchObject([
    { station: { id: line.stations[0].id }, message: expect.stringMatching(/^3 runs of/) },
  ]);
  await line.test(PASS, 1);
  expect(await rule.states()).toEqual(["open"]);
  for (const run of [PASS, FAIL, FAIL, FAIL]) await line.test(run);
  expect(await rule.states()).toEqual(["open", "resolved"]);
});

test("a yield that hovers at its threshold is one episode, and retests do not lift it", async () => {
  const line = await newLine();
  const rule = await line.rule({ kind: "yield_drop", below: 0.6, units: 5 });
  for (const run of [FAIL, FAIL, PASS, PASS]) await line.test(run);
  expect(await rule.states()).toEqual([]);
  await line.test({ ...FAIL, serial_number: "RETESTED" });
  expect((await rule.alerts())[0].message).toContain("40% over the last 5 units, below 60%");
  for (let retest = 0; retest < 5; retest++) await line.test({ ...PASS, serial_number: "RETESTED" });
  for (const run of [PASS, FAIL, FAIL]) await line.test(run);
  expect(await rule.states()).toEqual(["open"]);
  for (let unit = 0; unit < 5; unit++) await line.test(PASS);
  expect(await rule.states()).toEqual(["resolved"]);
});

test("a golden unit that fails raises an alert, and an ordinary one does not", async () => {
  const line = await newLine();
  const rule = await line.rule({ kind: "golden_failed" });
  await line.test({ ...PASS, serial_number: "GOLD" });
  await server.client.units.update({ serial_number: "GOLD", sample: "golden" });
  await line.test(FAIL);
  expect(await rule.states()).toEqual([]);
  await line.test({ ...FAIL, serial_number: "GOLD" });
  await line.test({ ...PASS, serial_number: "GOLD" }, 1);
  expect(await rule.alerts()).toMatchObject([{ resolved_at: null, message: expect.stringContaining("GOLD") }]);
  await line.test({ ...PASS, serial_number: "GOLD" });
  expect(await rule.states()).toEqual(["resolved"]);
});

test("drift is found at the station that drifts, and one wild value is not drift", async () => {
  const line = await newLine();
  const reading = (value) => ({ phases: [phaseOf("Rails", [{ name: "v", outcome: "PASS", measured_value: value }])] });
  const noise = (index) => (index % 2 ? 0.01 : -0.01);
  for (let unit = 0; unit < 100; unit++)
    await ingestRun(server.context, SYSTEM, line.record(reading(5 + noise(unit))), { quiet: true });
  const misspelt = line.rule({ kind: "drift", phase_name: "Rails", measurement_name: "w" });
  await expect(misspelt).rejects.toMatchObject({ argument: "measurement_name" });
  const rule = await line.rule({ kind: "drift", phase_name: "Rails", measurement_name: "v" });
  // The line's clock is in the past, and the rule is made by it.
  await server.context.db.alertRule.update({
    where: { id: rule.id },
    data: { created_at: line.record({}).started_at },
  });
  for (let unit = 0; unit < 20; unit++) {
    await line.test(reading(unit === 19 ? 500 : 5 + noise(unit)), 0);
    await line.test(reading(5.03 + noise(unit)), 1);
  }
  expect(await rule.alerts()).toMatchObject([
    { station: { id: line.stations[1].id }, message: expect.stringContaining("is 5.03, 3 σ from the baseline's 5.") },
  ]);
});

test("a silent station raises an alert after its time, and pausing the rule resolves it", async () => {
  const line = await newLine();
  const rule = await line.rule({ kind: "station_offline", minutes: 10 });
  async function silentFor(minutes) {
    const data = { online: false, last_seen_at: new Date(Date.now() - minutes * 60_000) };
    await server.context.db.station.update({ where: { id: line.stations[0].id }, data });
    await reviewSilentStations.run(server.context, {}, 1);
    return rule.states();
  }
  expect([await silentFor(5), await silentFor(11), await silentFor(12)]).toEqual([[], ["open"], ["open"]]);
  await server.client.alerts.update_rule({ id: rule.id, enabled: false });
  expect(await silentFor(13)).toEqual(["resolved"]);
});

test("the job queue raises an alert by itself", async () => {
  const line = await newLine();
  const rule = await line.rule({ kind: "consecutive_failures", failures: 1 });
  await line.stations[0].client.runs.create(line.record(FAIL));
  await expect.poll(rule.states).toEqual(["open"]);
});
