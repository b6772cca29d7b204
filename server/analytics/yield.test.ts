import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import type { RunRecord } from "../../core/run/record.ts";
import { yieldRoleOf } from "../../core/run/yield-role.ts";
import { powerPhase } from "../../e2e/support/measured-runs.ts";
import { onDay, phaseOf, type RunInput, runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";

let server: TestServer;
let client: TestServer["client"];
beforeAll(async () => {
  server = await startTestServer();
  client = server.client;
});
afterAll(() => server.close());

async function procedureWith(runs: Partial<RunInput>[]) {
  const { id: procedure_id } = await client.procedures.create({ name: randomUUID() });
  const ids: string[] = [];
  for (const run of runs) ids.push((await client.runs.create(runOf(procedure_id, run))).id);
  return { procedure_id, ids };
}

test("a retest is no first pass, whatever the window, the order of upload or what is deleted", async () => {
  const serial_number = randomUUID();
  const { procedure_id } = await procedureWith([{ serial_number, ...onDay(5) }]);
  const since = (day: number) => client.analytics.yield({ procedure_id, started_after: onDay(day).started_at });
  expect(await since(4)).toMatchObject({ units: 1, first_pass_yield: 1, retest_rate: 0 });

  const late = await client.runs.create(runOf(procedure_id, { serial_number, outcome: "FAIL", ...onDay(3) }));
  expect(await since(4)).toMatchObject({ units: 0, first_pass_yield: null, runs: 1 });
  const untilFourth = await client.analytics.yield({ procedure_id, started_before: onDay(4).started_at });
  expect(untilFourth).toMatchObject({ units: 1, first_pass_yield: 0, final_yield: 1, retest_rate: 1 });

  await client.runs.delete({ ids: [late.id] });
  expect(await since(1)).toMatchObject({ units: 1, first_pass_yield: 1, retest_rate: 0 });
});

test("runs of a new unit that arrive at once still make one unit", async () => {
  const { procedure_id } = await procedureWith([]);
  const serial_number = randomUUID();
  await Promise.all(
    [1, 2, 3, 4, 5, 6].map((day) => client.runs.create(runOf(procedure_id, { serial_number, ...onDay(day) }))),
  );
  expect(await client.analytics.yield({ procedure_id })).toMatchObject({ units: 1, runs: 6, retest_rate: 1 });
});

test("the SQL agrees with the yield rule on any history, also where simulated runs count", async () => {
  const run = fc.record({
    unit: fc.nat(5),
    day: fc.integer({ min: 1, max: 6 }),
    outcome: fc.constantFrom("PASS", "FAIL", "TIMEOUT", "ERROR", "ABORTED"),
    phase: fc.constantFrom(powerPhase(3.3), powerPhase(9), { ...powerPhase(9), outcome: "ERROR" as const }),
    partial: fc.constantFrom(false, false, false, true),
    simulated: fc.boolean(),
  });
  const agrees = fc.asyncProperty(
    fc.array(run, { minLength: 15, maxLength: 25 }),
    fc.boolean(),
    async (history, shown) => {
      const prefix = randomUUID();
      const runs = history.map(({ unit, day, phase, ...rest }) => ({
        ...rest,
        ...onDay(day),
        serial_number: prefix + unit,
        phases: [phase],
      }));
      const { procedure_id } = await procedureWith(runs);
      await server.context.db.procedure.update({ where: { id: procedure_id }, data: { shows_simulated: shown } });

      const roles = runs
        .toSorted((a, b) => a.started_at.localeCompare(b.started_at))
        .map((each) => ({
          ...each,
          role: yieldRoleOf({ ...(each as RunRecord), simulated: each.simulated && !shown }),
        }))
        .filter(({ role }) => role === "passed" || role === "failed");
      const started_after = onDay(3).started_at;
      const units = [...new Set(roles.map((each) => each.serial_number))]
        .map((serial) => roles.filter((each) => each.serial_number === serial))
        .filter(([first]) => first && first.started_at >= started_after);
      const share = (holds: (unit: typeof roles) => boolean) =>
        units.length ? units.filter(holds).length / units.length : null;
      expect(await client.analytics.yield({ procedure_id, started_after })).toMatchObject({
        units: units.length,
        first_pass_yield: share((unit) => unit[0]?.role === "passed"),
        final_yield: share((unit) => unit.at(-1)?.role === "passed"),
        retest_rate: share((unit) => unit.length > 1),
      });
      const listed = await client.runs.list({ procedure_ids: [procedure_id], started_after, counted: "first" });
      expect(listed.data).toHaveLength(units.length);
    },
  );
  await fc.assert(agrees, { numRuns: 8 });
});

test("trouble, previews, samples, partial and simulated runs are counted beside yield, until a filter asks for them", async () => {
  const golden = randomUUID();
  const { procedure_id } = await procedureWith([
    {},
    { outcome: "ERROR" },
    { outcome: "FAIL", partial: true },
    { outcome: "FAIL", simulated: true },
    { outcome: "FAIL", serial_number: golden },
  ]);
  const preview = await server.context.db.deployment.create({
    data: { procedure_id, environment: "preview", trigger: "cli" },
  });
  await client.runs.create(runOf(procedure_id, { outcome: "FAIL", deployment_id: preview.id }));
  await client.units.update({ serial_number: golden, sample: "golden" });

  expect(await client.analytics.yield({ procedure_id })).toMatchObject({
    units: 1,
    first_pass_yield: 1,
    trouble_rate: 0.5,
    left_out: { trouble: 1, partial: 1, simulated: 1, preview: 1, sample: 1 },
    definitions: { first_pass_yield: expect.stringContaining("first run") },
  });
  const asking = [
    { simulated: true },
    { samples: ["golden" as const] },
    { environments: ["preview" as const] },
    { deployment_ids: [preview.id] },
  ];
  for (const filters of asking)
    expect(await client.analytics.yield({ procedure_id, ...filters })).toMatchObject({ units: 1, first_pass_yield: 0 });
});

test("a procedure's days are the site's, and each figure leads to exactly its runs", async () => {
  await client.settings.update({ time_zone: "Europe/Berlin" });
  const at = (started_at: string) => ({ started_at, ended_at: "2026-03-31T00:00:00Z" });
  const retried = [powerPhase(9), { ...powerPhase(3.3), retry_count: 1 }];
  const { procedure_id, ids } = await procedureWith([
    { ...at("2026-03-28T22:59:00Z"), phases: retried },
    { ...at("2026-03-28T23:00:00Z"), outcome: "FAIL", phases: [powerPhase(9)] },
    {
      ...at("2026-03-29T21:59:00Z"),
      outcome: "FAIL",
      phases: [powerPhase(9), phaseOf("Radio", [], { outcome: "FAIL" })],
    },
    { ...at("2026-03-29T22:00:00Z"), deployment_id: randomUUID(), procedure_version: "2.0" },
  ]);
  const figures = await client.analytics.procedure({ procedure_id, period_length: "day" });
  expect(figures.trend.map(({ units, first_pass_yield }) => [units, first_pass_yield])).toEqual([
    [1, 1],
    [2, 0],
    [1, 1],
  ]);
  expect(figures.failures.map(({ label, runs }) => [label, runs])).toEqual([
    ["Power", 2],
    ["Radio", 1],
    ["rail", 2],
  ]);
  expect(figures.phases[0]).toEqual({
    name: "Power",
    runs: 3,
    retried_runs: 1,
    retries: 1,
    mean_ms: 122_000 / 3,
    max_ms: 61_000,
  });
  expect(figures.deployments).toMatchObject([{ label: expect.stringContaining("2.0") }]);

  const listed = async (filters: object) =>
    (await client.runs.list({ procedure_ids: [procedure_id], sort_order: "asc", ...filters })).data.map(({ id }) => id);
  const { started_after, started_before } = figures.trend[1] ?? {};
  expect(await listed({ started_after, started_before })).toEqual(ids.slice(1, 3));
  expect(await listed({ retried_phase: "Power" })).toEqual(ids.slice(0, 1));
  expect(await listed({ lacking: ["deployment"] })).toEqual(ids.slice(0, 3));
  expect((await client.analytics.yield({ procedure_id, days: 2 })).units).toBe(3);
});

test("a comparison names the batch that stands out, with both sample sizes, and no innocent split", async () => {
  const { procedure_id } = await procedureWith(
    Array.from({ length: 45 }, (_, at) => {
      const value = at % 3 === 0 ? 3.5 + at / 1000 : 3.3 + at / 1000;
      const outcome = value > 3.4 ? ("FAIL" as const) : ("PASS" as const);
      return { batch_number: `Lot-${at % 3}`, slot_key: `slot-${at % 2}`, outcome, phases: [powerPhase(value)] };
    }),
  );
  const { by, findings, groups } = await client.analytics.compare({ procedure_id });
  expect(by).toBe("batch");
  expect(findings.map(({ sentence }) => sentence)).toEqual([
    "Batch Lot-0 stands out: its first-pass yield is 0% over 15 units, against 100% over 30 units for the rest.",
  ]);
  expect(groups.map(({ label, share }) => [label, share])).toEqual([
    ["Lot-0", 0],
    ["Lot-1", 1],
    ["Lot-2", 1],
  ]);

  const rail = { procedure_id, phase_name: "Power", measurement_name: "rail" };
  const [group] = (await client.analytics.compare({ ...rail, by: "slot" })).groups;
  const alone = await client.analytics.capability({ ...rail, slot_keys: ["slot-0"] });
  for (const key of ["n", "mean", "sigma_overall", "ppk"] as const)
    expect(group?.[key]).toBeCloseTo(alone[key] ?? 0, 9);
  for (const subject of [
    { phase_name: "Power" },
    { figure: "cycle_time" as const },
    { figure: "retest_rate" as const },
  ])
    expect((await client.analytics.compare({ procedure_id, ...subject, by: "station" })).groups).toMatchObject([
      { label: "No station" },
    ]);
});

test("the overview is of today alone", async () => {
  const now = new Date().toISOString();
  const { procedure_id } = await procedureWith([
    {},
    { started_at: now, ended_at: now, outcome: "FAIL", phases: [powerPhase(9)] },
  ]);
  expect(await client.analytics.overview()).toMatchObject({
    units: 1,
    procedures: [{ id: procedure_id, first_pass_yield: 0 }],
    failures: [{ label: "Power" }, { label: "rail" }],
  });
});

test("no runs give nulls, and a bad question gives a reason", async () => {
  const { procedure_id } = await procedureWith([]);
  expect(await client.analytics.procedure({ procedure_id, days: 30 })).toMatchObject({
    units: 0,
    final_yield: null,
    trend: [],
  });
  expect(await client.analytics.compare({ procedure_id })).toMatchObject({ groups: [], findings: [] });
  await expect(client.analytics.yield({ procedure_id: randomUUID() })).rejects.toMatchObject({ code: "not_found" });
  const backwards = { procedure_id, started_after: "2026-02-01", started_before: "2026-01-01" };
  await expect(client.analytics.yield(backwards)).rejects.toMatchObject({ argument: "started_before" });
  await expect((await server.addStation()).client.analytics.yield({ procedure_id })).rejects.toMatchObject({
    code: "forbidden",
  });
});

test("runs from clocks that are centuries out still make a chart", async () => {
  const times = ["0001-01-01T00:00:00Z", "1970-01-01T00:00:00Z", "2026-01-01T00:00:00Z", "9999-06-01T00:00:00Z"];
  const { procedure_id } = await procedureWith(times.map((time) => ({ started_at: time, ended_at: time })));
  const { trend } = await client.analytics.procedure({ procedure_id });
  expect(trend.filter(({ units }) => units > 0)).toHaveLength(4);
  await expect(client.analytics.procedure({ procedure_id, period_length: "day" })).rejects.toMatchObject({
    code: "too_large",
  });
});
