import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { onDay, phaseOf, type RunInput, runOf } from "../../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../../e2e/support/server.ts";
import { ADMIN } from "../../../e2e/support/server-command.ts";

let server: TestServer;
let client: TestServer["client"];
let procedure: string;
beforeAll(async () => {
  server = await startTestServer({ logLevel: "silent" });
  client = server.client;
  procedure = (await client.procedures.create({ name: "Functional test" })).id;
});
afterAll(() => server.close());

const store = async (fields: Partial<RunInput>) => (await client.runs.create(runOf(procedure, fields))).id;
const recordOf = async (id: string) => (await client.runs.get_record({ id })).record;

/** Sends a measurement as the JSON text given, which JSON.stringify could not write, and reads it back. */
async function sendText(fields: string) {
  const run = runOf(procedure, { phases: [phaseOf("p", [{ name: "m", outcome: "PASS", title: "HERE" }])] });
  const response = await fetch(`${server.url}/api/v2/runs`, {
    method: "POST",
    headers: { authorization: `Bearer ${ADMIN.apiKey}` },
    body: JSON.stringify(run).replace('"title":"HERE"', () => fields),
  });
  return (await client.runs.get(await response.json())).phases[0]?.measurements[0];
}

describe("a stored run comes back as its record", () => {
  test("with all that a station adds", async () => {
    const limit = (operator: string, expected_value: number, outcome: "PASS" | "FAIL") => ({
      operator,
      expected_value,
      outcome,
      is_decisive: true,
    });
    const axis = { key: "t", name: "Time", units: "s", validators: [], aggregations: [] };
    const measured = { label: "Label", marginal: false, validators: [] };
    const attempt = { key: "rails", stage: "main", duration_ms: 1.25, answers: { torque: 3 } } as const;
    const record = runOf(procedure, {
      ...{
        id: randomUUID(),
        format_version: 1,
        outcome: "FAIL",
        docstring: "Why",
        marginal: false,
        partial: true,
        simulated: false,
      },
      ...{
        slot_key: "left",
        batch_number: "B1",
        operated_by: "Operator 1",
        procedure_version: "1.0",
        parameters: { volts: [5] },
      },
      metadata: { line: 2 },
      logs: [
        {
          level: "ERROR",
          timestamp: onDay(2).started_at,
          message: "a\nb",
          source_file: "x.py",
          line_number: 3,
          phase_key: "rails",
        },
      ],
      phases: [
        phaseOf("Rails", [], { ...attempt, outcome: "SKIP", ending: "repeated", retry_count: 0, superseded: true }),
        phaseOf(
          "Rails",
          [
            {
              ...measured,
              name: "v",
              outcome: "FAIL",
              measured_value: 3.9,
              raw_value: 3.9001,
              reason: "High",
              validators: [limit(">=", 3, "PASS"), limit("<=", 3.6, "FAIL")],
            },
            {
              ...measured,
              name: "wave",
              outcome: "PASS",
              x_axis: { ...axis, data: ["a", "b"] },
              y_axis: [{ ...axis, data: [0.1, "NaN"] }],
            },
            {
              ...measured,
              name: "map",
              outcome: "PASS",
              measured_value: [
                [1, 2, 3],
                [4, 5, "-Infinity"],
              ],
              units: ["s", "ch", "V"],
              dimensions: ["t", "ch"],
            },
          ],
          { ...attempt, outcome: "FAIL", retry_count: 1, steps: [{ index: 0, depth: 0, name: "Probe", start_ms: 0 }] },
        ),
      ],
    });
    expect(await recordOf(await store(record))).toEqual(record);
  });

  test("whatever JSON a measurement holds", async () => {
    const outcome = fc.constantFrom("PASS", "FAIL", "UNSET" as const);
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.array(fc.array(fc.integer(), { maxLength: 2 })),
    );
    const validators = fc.array(fc.record({ outcome, expected_value: value }, { requiredKeys: [] }), { maxLength: 3 });
    const any = fc.record({
      name: fc.string({ minLength: 1 }),
      outcome,
      marginal: fc.boolean(),
      measured_value: value,
      validators,
    });
    const measurements = JSON.parse(JSON.stringify(fc.sample(any, { numRuns: 500, seed: 1 })));
    expect((await recordOf(await store({ phases: [phaseOf("p", measurements)] }))).phases?.[0]?.measurements).toEqual(
      measurements,
    );
  });

  test("with a waveform of a million points, exact, or left out on request", async () => {
    const data = Array.from({ length: 1_000_000 }, (_, n) => Math.sin(n + 1) * 10 ** ((n % 40) - 20));
    const id = await store({ phases: [phaseOf("p", [{ name: "wave", outcome: "PASS", y_axis: [{ data }] }])] });
    const { record, omitted_series } = await client.runs.get_record({ id, max_points: 1000 });
    expect(record.phases?.[0]?.measurements?.[0]?.y_axis).toEqual([{ data: [] }]);
    expect(omitted_series).toMatchObject([{ phase: 0, measurement: 0, points: 1_000_000 }]);
    const { data_series } = await client.call("measurements.get", { id: omitted_series[0]?.measurement_id as string });
    expect(data.findIndex((point, n) => point !== data_series?.[0]?.data[n])).toBe(-1);
  });
});

describe("no odd value loses a run", () => {
  test.each([
    ["NaN", "NaN"],
    ["-Infinity", "-Infinity"],
    ["1e999", "Infinity"],
    ["5e-324", 5e-324],
    ["18446744073709551615", "18446744073709551615"],
    ["100000000000000000000", 1e20],
    ['"say \\"NaN\\", 12345678901234567890]"', 'say "NaN", 12345678901234567890]'],
    ['"a\\u0000b\\ud800c\\ud83d\\ude00"', "a␀b\uFFFDc😀"],
    ['{"k\\u0000":[NaN]}', { "k␀": ["NaN"] }],
    ['"NULL"', "NULL"],
    ['""', ""],
  ])("%s", async (text, expected) => {
    expect((await sendText(`"measured_value":${text}`))?.measured_value).toEqual(expected);
  });

  test("an open limit, or an object as a limit", async () => {
    const measurement = await sendText(
      '"lower_limit":-Infinity,"validators":[{"operator":"==","expected_value":{"a":1}}]',
    );
    expect(measurement?.validators).toMatchObject([
      { expected_value: null, expression: 'x == {"a":1}' },
      { expression: "x >= -Infinity" },
    ]);
  });

  test.each(["A/B/1", "50%_\\", "a?b#c", "序列 号", "x\0y"])("the serial number %j", async (serial_number) => {
    const id = await store({ serial_number });
    expect((await client.units.get({ serial_number })).last_run?.id).toBe(id);
    expect((await client.runs.list({ serial_numbers: [serial_number] })).data).toMatchObject([{ id }]);
  });

  test("the longest names, a time with no zone, and a newer client's plugs", async () => {
    const name = Array.from({ length: 1000 }, (_, n) => String.fromCharCode(0x4e00 + ((n * 7919) % 20_000))).join("");
    const phases = [phaseOf(name, [{ name, outcome: "PASS" }], { retry_count: 2 ** 40 })];
    const id = await store({
      phases,
      started_at: "2026-03-02T08:00:00.123456",
      plugs: [{ key: "psu", name: "Supply" }],
    });
    expect(await recordOf(id)).toMatchObject({
      started_at: "2026-03-02T08:00:00.123Z",
      phases: [{ name, retry_count: 2 ** 40 }],
    });
  });
});

describe("a resend", () => {
  test("is stored once, even when the copies arrive together", async () => {
    const run = runOf(procedure, { id: randomUUID(), phases: [phaseOf("p", [{ name: "m", outcome: "PASS" }])] });
    const answers = await Promise.all(Array.from({ length: 8 }, () => client.runs.create(run)));
    expect(new Set(answers.map(({ id }) => id))).toEqual(new Set([run.id]));
    await client.runs.create({ ...run, outcome: "FAIL" });
    expect((await client.runs.list({ serial_numbers: [run.serial_number] })).data).toMatchObject([{ outcome: "PASS" }]);
    expect((await client.audit.list({ subject_ids: [run.id as string] })).data).toHaveLength(1);
  });

  test("is known by its Idempotency-Key, within one sender's runs", async () => {
    const run = runOf(procedure);
    const options = { headers: { "idempotency-key": "1" } };
    const first = await client.runs.create(run, options);
    expect(await client.runs.create(run, options)).toEqual(first);
    expect(await (await server.addStation([procedure])).client.runs.create(run, options)).not.toEqual(first);
  });

  test("of an id for another unit is refused, so that it is not taken for stored", async () => {
    await expect(store({ id: await store({}) })).rejects.toMatchObject({ code: "already_exists" });
  });
});

test("senders that share new names, units and sub-units in opposite orders never deadlock", async () => {
  const names = Array.from({ length: 40 }, (_, n) => `crossed ${n}`);
  const serials = Array.from({ length: 6 }, (_, n) => `CROSSED-${n}`);
  const deadlocks = "SELECT deadlocks::int FROM pg_stat_database WHERE datname = current_database()";
  const sent = Array.from({ length: 24 }, (_, n) => {
    const ordered = <Item>(items: Item[]) => (n % 2 ? items.toReversed() : items);
    const phases = [
      phaseOf(
        "p",
        ordered(names).map((name) => ({ name, outcome: "PASS" })),
      ),
    ];
    return store({
      format_version: 1,
      serial_number: serials[n % 6],
      sub_units: ordered(serials),
      part_number: "NEW",
      batch_number: "NEW",
      phases,
    });
  });
  expect(new Set(await Promise.all(sent)).size).toBe(24);
  expect(await server.context.db.measurementDefinition.count({ where: { name: { in: names } } })).toBe(40);
  expect(
    (await client.units.list({ serial_numbers: serials, exclude_units_with_parent: true })).data.length,
  ).toBeGreaterThan(0);
  expect((await server.context.pool.query(deadlocks)).rows).toEqual([{ deadlocks: 0 }]);
});

test("a run, its audit entry and its events commit together or not at all", async () => {
  const { pool } = server.context;
  // It fires at the commit, and refuses only a run whose two events are in the same transaction.
  await pool.query(`
    CREATE FUNCTION refuse_commit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF (SELECT array_agg(payload->>'type' ORDER BY payload->>'type') FROM graphile_worker._private_jobs
          WHERE created_at = now()) = '{run.created,run.failed}' THEN RAISE 'the commit failed'; END IF;
      RETURN NULL; END $$;
    CREATE CONSTRAINT TRIGGER refuse AFTER INSERT ON runs INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION refuse_commit()`);
  try {
    const id = randomUUID();
    await expect(store({ id, outcome: "FAIL" })).rejects.toMatchObject({ code: "internal" });
    await expect(client.runs.get({ id })).rejects.toMatchObject({ code: "not_found" });
    expect((await client.audit.list({ subject_ids: [id] })).data).toEqual([]);
  } finally {
    await pool.query("DROP FUNCTION refuse_commit CASCADE");
  }
});

test("a late run changes neither its unit nor where a sub-unit is", async () => {
  await store({ serial_number: "BOARD" });
  await store({
    serial_number: "LATE",
    revision_number: "C",
    batch_number: "Newer",
    unit_metadata: { a: 2 },
    ...onDay(9),
  });
  await store({ serial_number: "HOLDER", sub_units: ["board"], ...onDay(9) });
  const late = await store({
    serial_number: "late",
    revision_number: "B",
    batch_number: "Older",
    unit_metadata: { a: 1, b: 1 },
    sub_units: ["BOARD"],
    ...onDay(8),
  });
  expect(await client.units.get({ serial_number: "LATE" })).toMatchObject({
    ...{ serial_number: "LATE", children: [], metadata: { a: 2, b: 1 } },
    ...{ part: { revision: { number: "C" } }, batch: { number: "Newer" } },
  });
  expect(await client.runs.get({ id: late })).toMatchObject({
    unit: { batch: { number: "Older" } },
    sub_units: [{ serial_number: "BOARD" }],
  });
});

test("a station's unknown sub-unit is created, and takes its part from its own run", async () => {
  await expect(store({ sub_units: ["CELL"] })).rejects.toMatchObject({ code: "not_found" });
  await (await server.addStation([procedure])).client.runs.create(
    runOf(procedure, { serial_number: "PACK", sub_units: ["CELL"] }),
  );
  await store({ serial_number: "CELL", part_number: "CELL-18650" });
  expect(await client.units.get({ serial_number: "CELL" })).toMatchObject({
    parent: { serial_number: "PACK" },
    part: { number: "CELL-18650" },
  });
});

test("a missing part comes from the unit or from the site's pattern, and is otherwise refused", async () => {
  const partOf = async (serial_number: string) =>
    (await client.runs.get({ id: await store({ serial_number, part_number: null }) })).unit.part.number;
  await expect(partOf("PSU7-001")).rejects.toMatchObject({ code: "part_number_missing" });
  await client.settings.update({ part_number_pattern: "^(\\w+)-\\d+$" });
  await store({ serial_number: "KNOWN-1" });
  expect([await partOf("PSU7-001"), await partOf("KNOWN-1")]).toEqual(["PSU7", "PCB-1"]);
});

test.each<[Partial<RunInput>, string]>([
  [{ ended_at: "2020-01-01T00:00:00Z" }, "invalid_argument"],
  [{ procedure_id: "not-a-uuid" }, "invalid_argument"],
  [{ procedure_id: randomUUID() }, "not_found"],
  [{ format_version: 2 }, "newer_format"],
])("a run with %j is refused as %s", async (fields, code) => {
  await expect(store(fields)).rejects.toMatchObject({ code });
});

test("stored results cannot be edited, through the API or in SQL", async () => {
  const id = await store({
    outcome: "FAIL",
    phases: [phaseOf("p", [{ name: "m", outcome: "FAIL", measured_value: 9 }])],
  });
  await expect(client.runs.update({ id, outcome: "PASS" } as never)).rejects.toMatchObject({
    code: "invalid_argument",
  });
  for (const statement of [
    "UPDATE runs SET outcome = 'PASS'",
    "UPDATE measurements SET value = 1",
    "DELETE FROM phases",
    "DELETE FROM audit_entries",
  ]) {
    await expect(server.context.pool.query(statement)).rejects.toThrow("cannot be edited");
  }
});
