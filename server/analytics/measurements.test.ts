import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import type { LimitTrial } from "../../core/api/analytics-trials.ts";
import { measuredRun, powerPhase, RAIL } from "../../e2e/support/measured-runs.ts";
import { phaseOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { rebuildRollups } from "./rebuild.ts";

let server: TestServer;
let client: TestServer["client"];
let procedure_id: string;
beforeAll(async () => {
  server = await startTestServer();
  client = server.client;
});
beforeEach(async () => {
  procedure_id = (await client.procedures.create({ name: randomUUID() })).id;
});
afterAll(() => server.close());

async function store(day: number, phases: Parameters<typeof measuredRun>[2], fields = {}): Promise<string> {
  return (await client.runs.create(measuredRun(procedure_id, day, phases, fields))).id;
}

test("capability is of first runs in time order, with and without failures", async () => {
  const serial_number = randomUUID();
  await store(3, [powerPhase(3.32)]);
  await store(1, [powerPhase(3.28)]);
  await store(2, [powerPhase(9), { ...powerPhase(3.3), retry_count: 1 }], { outcome: "PASS" });
  await store(4, [powerPhase(0)], { serial_number });
  await store(5, [powerPhase(3.3)], { serial_number });
  const figures = await client.analytics.capability({ procedure_id, ...RAIL });
  expect(figures).toMatchObject({ n: 4, units: "V", mean: expect.closeTo(2.475, 9) });
  expect(figures.without_failures).toMatchObject({
    sigma_within: expect.closeTo(0.02 / 1.128, 9),
    pp: expect.closeTo(0.2 / 6 / 0.02, 9),
  });
  expect((await client.analytics.capability({ procedure_id, ...RAIL, counted: "all" })).n).toBe(5);
});

test("the ranking's rollups equal the raw values after late uploads, deletes, new limits and a unit made a sample", async () => {
  async function expectExact(n: number) {
    const { state, cpk, ppk, mean, upper_limit, without_failures } = await client.analytics.capability({
      procedure_id,
      ...RAIL,
    });
    const near = (value: number | null) => (value === null ? null : expect.closeTo(value, 9));
    const all = { n, state, cpk: near(cpk), ppk: near(ppk), mean: near(mean) };
    expect((await client.analytics.measurements({ procedure_id })).data).toMatchObject([
      { upper_limit, all, without_failures: { cpk: near(without_failures.cpk) } },
    ]);
  }
  const serial = (nth: number) => ({ serial_number: procedure_id + nth });
  const ids: string[] = [];
  for (let nth = 0; nth < 12; nth++)
    ids.push(await store(2 + (nth % 4), [powerPhase(3.3 + Math.sin(nth) / 9)], serial(nth)));
  await rebuildRollups(server.context.pool);
  const stored = () => server.context.db.rollup.count({ where: { procedure_id } });
  expect(await stored()).toBe(8);
  await expectExact(12);
  expect(await stored()).toBe(8);

  await store(3, [powerPhase(3.21)]);
  await expectExact(13);
  await store(1, [powerPhase(3.39)], serial(3));
  await expectExact(13);
  await client.runs.delete({ ids: ids.slice(0, 2) });
  await expectExact(11);
  await client.units.update({ ...serial(6), sample: "golden" });
  await expectExact(10);
  await store(9, [powerPhase(3.3, { max: 3.5 })]);
  await store(10, [powerPhase("NaN")]);
  await expectExact(1);
});

test("odd values give statements, and a bin leads to exactly its runs", async () => {
  const values = [3.25, 3.3, 3.3, "NaN", "Infinity", "ERR", null, 1e308];
  await store(1, [powerPhase(3300, { units: "mV" })]);
  for (const value of values) await store(2, [powerPhase(value)]);
  const { capability, histogram, chart, kind } = await client.analytics.measurement({ procedure_id, ...RAIL });
  expect(kind).toBe("numeric");
  expect(capability.left_out).toEqual({ non_finite: 3, not_numeric: 2, other_units: 1, other_limits: 0 });
  expect(capability.remarks).toContain("Left out: 1 value in another unit of measure than the latest.");
  expect(chart.points.map(({ value }) => value)).toEqual([3.25, 3.3, 3.3]);
  for (const { from, below, count } of histogram) {
    const filters = {
      measured: "rail",
      in_phase: "Power",
      value_min: from ?? undefined,
      value_below: below ?? undefined,
    };
    expect((await client.runs.list({ procedure_ids: [procedure_id], ...filters })).data).toHaveLength(count);
  }
  expect((await client.analytics.compare({ procedure_id, ...RAIL })).groups).toMatchObject([{ n: 9, values: 3 }]);
  expect(await client.analytics.capability({ procedure_id, ...RAIL, measurement_name: "none" })).toMatchObject({
    n: 0,
    mean: null,
  });
});

test("booleans and texts are counted, and waveforms come thinned with their failures first", async () => {
  for (const [day, ok] of [false, true, true].entries()) {
    const outcome = ok ? "PASS" : "FAIL";
    const y_axis = [{ data: Array.from({ length: 5000 }, (_, at) => (at === 1234 && !ok ? 9 : 0)) }];
    await store(day + 1, [
      phaseOf(
        "Power",
        [
          { name: "lit", outcome, measured_value: ok },
          { name: "ramp", outcome, y_axis },
        ],
        { outcome },
      ),
    ]);
  }
  const named = (measurement_name: string) => ({ procedure_id, phase_name: "Power", measurement_name });
  expect((await client.analytics.measurement(named("lit"))).categories).toEqual([
    { value: "true", count: 2, failed: 0 },
    { value: "false", count: 1, failed: 1 },
  ]);
  expect((await client.runs.list({ measured: "lit", value_text: "false" })).data).toHaveLength(1);
  const { data } = await client.analytics.waveforms({ ...named("ramp"), limit: 2, columns: 10 });
  expect(data.map(({ started_at }) => started_at.slice(8, 10))).toEqual(["01", "03"]);
  expect(data[0]?.measurement.y_axis?.[0]?.data).toContain(9);
  expect(data[0]?.measurement.y_axis?.[0]?.data.length).toBeLessThan(50);
});

describe("trying a limit", () => {
  const radio = (outcome: "PASS" | "FAIL") => phaseOf("Radio", [], { outcome });
  const notRun = phaseOf("Radio", [], { outcome: "SKIP", ending: "not_run" });
  const tried = (trial: Partial<LimitTrial>) =>
    client.analytics.try_limits({ procedure_id, limits: [{ ...RAIL, ...trial }] });

  beforeEach(async () => {
    const named = (name: string, fields = {}) => ({ serial_number: `${name} ${procedure_id}`, ...fields });
    await store(1, [powerPhase(3.3), radio("PASS")], named("good"));
    await store(2, [powerPhase(3.22), radio("PASS")], named("low"));
    await store(3, [powerPhase(3.45), radio("PASS")], named("high"));
    await store(4, [powerPhase(3.45), radio("FAIL")], named("deaf"));
    await store(5, [powerPhase(3.45), notRun], named("stopped", { format_version: 1 }));
    await store(6, [powerPhase(3.45)], named("foreign"));
    await store(7, [powerPhase("NaN"), radio("PASS")], named("dead"));
    await store(8, [radio("FAIL")], named("unreached"));
  });

  test("finds the units that change, and those that cannot be judged", async () => {
    const result = await tried({ min: 3.25, max: 3.45 });
    expect(result.changed.map(({ change, serial_number }) => `${serial_number.split(" ")[0]} ${change}`)).toEqual([
      "low newly_failing",
      "high newly_passing",
      "foreign stopped_early",
      "stopped stopped_early",
    ]);
    expect(result).toMatchObject({
      units: 8,
      first_pass_yield_with_limits: 2 / 8,
      first_pass_yield_at_best: 4 / 8,
      not_reached: 1,
    });
  });

  test("that is the present one changes nothing", async () => {
    expect(await tried({ min: 3.2, max: 3.4 })).toMatchObject({ changed: [], first_pass_yield_with_limits: 2 / 8 });
  });

  test("takes any operator, ignores a marginal limit, and says what it cannot try", async () => {
    const validators = [
      { operator: "<" as const, expected_value: 3.3 },
      { operator: ">" as const, expected_value: 5, is_decisive: false },
    ];
    expect((await tried({ validators })).changed).toMatchObject([{ value: 3.3, change: "newly_failing" }]);
    expect((await tried({ validators: [{}] })).not_tried).toMatchObject([
      { reason: expect.stringContaining("custom") },
    ]);
    expect((await tried({ min: 3200, units: "mV" })).not_tried).toMatchObject([
      { reason: expect.stringContaining("unit") },
    ]);
    await expect(tried({ min: 4, max: 3 })).rejects.toThrow(/minimum is above/);
  });
});
