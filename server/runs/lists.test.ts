import { afterAll, beforeAll, expect, test } from "vitest";
import type { InputOf } from "../../core/api/table.ts";
import { onDay, phaseOf, runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestCaller, type TestServer } from "../../e2e/support/server.ts";
import { ADMIN } from "../../e2e/support/server-command.ts";

let server: TestServer;
let client: TestServer["client"];
let station: TestCaller;
let procedure_id: string;
let other: string;
const ids = { a: "", b: "", c: "" };

beforeAll(async () => {
  server = await startTestServer();
  client = server.client;
  procedure_id = (await client.procedures.create({ name: "Board" })).id;
  other = (await client.procedures.create({ name: "Assembly" })).id;
  station = await server.addStation([procedure_id]);
  const volts = (measured_value: number | string, outcome: "PASS" | "FAIL") => ({
    name: "volts",
    outcome,
    measured_value,
    units: "V",
    lower_limit: 3,
    upper_limit: 4,
  });
  const log = (level: "INFO" | "ERROR", message: string, day: number) => ({
    level,
    message,
    timestamp: onDay(day).started_at,
    source_file: `${level}.py`,
    line_number: 1,
  });
  const runs = {
    a: runOf(procedure_id, {
      ...{
        serial_number: "A_1",
        part_number: "P2",
        batch_number: "B1",
        procedure_version: "1.0",
        operated_by: ADMIN.email,
        ...onDay(1, 90),
      },
      metadata: { line: "north", volts: 5, retest: false },
      logs: [log("INFO", "100% fine", 1)],
      phases: [
        phaseOf("power", [volts(2, "FAIL")], { outcome: "FAIL", ...onDay(1, 1) }),
        phaseOf("power", [volts(3.3, "PASS"), { name: "led", outcome: "PASS", measured_value: true }], {
          retry_count: 1,
          ...onDay(1, 2),
        }),
      ],
    }),
    b: runOf(procedure_id, {
      ...{
        serial_number: "AX1",
        part_number: "P1",
        revision_number: "B",
        outcome: "FAIL",
        operated_by: "Operator 1",
        slot_key: "left",
        ...onDay(2, 10),
      },
      metadata: { line: "south", volts: "high" },
      logs: [log("ERROR", "no answer", 2)],
      phases: [
        phaseOf("power", [volts("NaN", "FAIL"), { name: "id", outcome: "PASS", measured_value: "ok" }], {
          outcome: "FAIL",
          ...onDay(2, 5),
        }),
      ],
    }),
    c: runOf(other, { serial_number: "A_1", part_number: "P2", outcome: "ERROR", simulated: true, ...onDay(3, 20) }),
  };
  ids.a = (await client.runs.create(runs.a)).id;
  ids.b = (await station.client.runs.create(runs.b)).id;
  ids.c = (await client.runs.create(runs.c)).id;
  await client.units.update({ serial_number: "AX1", sample: "golden", metadata: { colour: "red" } });
});
afterAll(() => server.close());

const letters = (runIds: string[]) =>
  runIds.map((id) => Object.entries(ids).find(([, each]) => each === id)?.[0]).join("");
const runsWith = async (filter: InputOf<"runs.list">) =>
  letters((await client.runs.list(filter)).data.map(({ id }) => id));

test.each<[InputOf<"runs.list">, string]>([
  [{}, "cba"],
  [{ outcomes: ["FAIL", "ERROR"] }, "cb"],
  [{ serial_numbers: ["a_1"] }, "ca"],
  [{ serial_numbers: ["a_*"] }, "ca"],
  [{ search_query: "x" }, "b"],
  [{ search_query: "%" }, ""],
  [{ part_numbers: ["p1"], revision_numbers: ["b"] }, "b"],
  [{ batch_numbers: ["b1"] }, "ca"],
  [{ procedure_versions: ["1.0"] }, "a"],
  [{ samples: ["golden"] }, "b"],
  [{ samples: ["production"] }, "ca"],
  [{ environments: ["preview"] }, ""],
  [{ operators: ["Operator 1"], slot_keys: ["left"] }, "b"],
  [{ simulated: false }, "ba"],
  [{ duration_min: "PT20S", duration_max: "PT1M" }, "c"],
  [{ started_after: "2026-03-02T09:00:00+01:00", ended_before: "2026-03-03" }, "b"],
  [{ created_before: "2000-01-01T00:00:00Z" }, ""],
  [{ failed_phase: "power" }, "b"],
  [{ failed_measurement: "volts" }, "b"],
  [{ metadata: { line: { in: ["north", "west"] }, retest: { eq: false } } }, "a"],
  [{ metadata: { line: { contains: "OUT" } } }, "b"],
  [{ metadata: { volts: { gt: 4.5, lte: 5 } } }, "a"],
  [{ sort_by: "duration" }, "acb"],
  [{ sort_by: "created_at", sort_order: "asc" }, "abc"],
  [{ sort_by: "outcome", sort_order: "asc" }, "cba"],
  [{ sort_by: "serial_number", sort_order: "asc" }, "acb"],
  [{ sort_by: "part_number", sort_order: "asc" }, "bac"],
  [{ sort_by: "revision_number" }, "bca"],
])("runs with %j are %j", async (filter, expected) => {
  expect(await runsWith(filter)).toBe(expected);
});

test("runs are found by who made them and by the start of their id", async () => {
  const { user } = await client.account.get();
  expect(await runsWith({ created_by_station_ids: [station.id] })).toBe("b");
  expect(await runsWith({ created_by_user_ids: [user.id], operated_by_ids: [user.id] })).toBe("a");
  expect(await runsWith({ search_query: ids.c.slice(0, 12) })).toBe("c");
});

test("pages follow one another to the end", async () => {
  const first = await client.runs.list({ limit: 2, include_total: true });
  expect(first.meta).toEqual({ has_more: true, next_cursor: 2, total: 3 });
  expect(first.data[1]).not.toHaveProperty("metadata");
  expect(await client.runs.list({ limit: 2, cursor: 2, include_metadata: true })).toMatchObject({
    data: [{ id: ids.a, duration: "PT1M30S", metadata: { volts: 5 } }],
    meta: { has_more: false, next_cursor: null },
  });
});

test("a station reads and writes only its linked procedures", async () => {
  const own = station.client;
  expect(letters((await own.runs.list()).data.map(({ id }) => id))).toBe("ba");
  expect((await own.procedures.list()).data).toMatchObject([{ id: procedure_id }]);
  expect((await own.units.get({ serial_number: "A_1" })).last_run?.id).toBe(ids.a);
  expect((await own.v1.list_runs({ serial_number: "A_1" })).map(({ id }) => id)).toEqual([ids.a]);
  await expect(own.runs.get({ id: ids.c })).rejects.toMatchObject({ code: "not_found" });
  await expect(own.runs.create(runOf(other))).rejects.toMatchObject({ code: "forbidden" });
  await expect(own.versions.create({ procedure_id: other, tag: "1" })).rejects.toMatchObject({ code: "forbidden" });
  await expect(own.runs.create_attachment({ id: ids.a, name: "x" })).rejects.toMatchObject({ code: "forbidden" });
  const stranger = (await server.addStation()).client;
  const [log] = (await own.logs.list()).data;
  expect([(await stranger.logs.list()).data, (await stranger.measurements.list({ procedure_id })).data]).toEqual([
    [],
    [],
  ]);
  await expect(stranger.logs.get({ id: log?.id as string })).rejects.toMatchObject({ code: "not_found" });
});

test.each<[Partial<InputOf<"phases.list">>, number[]]>([
  [{}, [5000, 2000]],
  [{ exclude_retries: false, outcomes: ["FAIL"] }, [5000, 1000]],
  [{ run_outcomes: ["PASS"], names: ["power"] }, [2000]],
  [{ duration_min: "PT3S" }, [5000]],
  [{ started_before: "2026-03-02" }, [2000]],
  [{ sort_by: "duration", sort_order: "asc" }, [2000, 5000]],
])("phases with %j took %j ms", async (filter, expected) => {
  expect((await client.phases.list({ procedure_id, ...filter })).data.map((phase) => phase.duration_ms)).toEqual(
    expected,
  );
});

test.each<[Partial<InputOf<"measurements.list">>, unknown[]]>([
  [{ measurement_name: "volts", phase_name: "power" }, ["NaN", 3.3]],
  [{ exclude_retries: false, value_min: 1, sort_by: "value" }, [3.3, 2]],
  [{ value_bool: true }, [true]],
  [{ value_strings: ["ok"] }, ["ok"]],
  [{ measurement_types: ["boolean", "string"], outcomes: ["PASS"] }, [true]],
  [{ measurement_outcomes: ["FAIL"], started_after: "2026-03-02" }, ["NaN"]],
])("measurements with %j are %j", async (filter, expected) => {
  const { data } = await client.measurements.list({ procedure_id, ...filter });
  expect(data.map((each) => each.value ?? each.bool_value ?? each.string_value)).toEqual(expected);
});

test("a phase, a measurement and a log have one id in the run, in their list and alone", async () => {
  const run = await client.runs.get({ id: ids.a });
  const [phase] = (await client.phases.list({ procedure_id, ids: [ids.a] })).data;
  expect(await client.phases.get({ id: phase?.id as string })).toMatchObject({ ...run.phases[1], run: { id: ids.a } });
  const [measurement] = (
    await client.measurements.list({ procedure_id, ids: [ids.a], exclude_retries: false, value_max: 2 })
  ).data;
  expect(measurement).toMatchObject({
    is_final_attempt: false,
    validators: [
      { operator: ">=", outcome: "FAIL" },
      { operator: "<=", outcome: "PASS" },
    ],
  });
  expect(await client.measurements.get({ id: measurement?.id as string })).toMatchObject({
    ...run.phases[0]?.measurements[0],
    phase: { id: run.phases[0]?.id },
  });
  expect((await client.logs.list({ search_query: "0% F", levels: ["INFO"] })).data).toEqual([
    await client.logs.get({ id: run.logs[0]?.id as string }),
  ]);
  await expect(client.phases.get({ id: measurement?.id as string })).rejects.toMatchObject({ code: "not_found" });
});

test.each<[InputOf<"units.list">, string[]]>([
  [{}, ["AX1", "A_1"]],
  [{ search_query: "b1" }, ["A_1"]],
  [{ outcomes: ["PASS"] }, ["A_1"]],
  [{ outcomes: ["PASS"], latest_only: true }, []],
  [{ run_count_min: 2 }, ["A_1"]],
  [{ run_count_max: 0, started_after: "2026-03-03" }, ["AX1"]],
  [{ samples: ["golden"], metadata: { colour: { eq: "red" } } }, ["AX1"]],
  [{ sort_by: "last_run_at" }, ["A_1", "AX1"]],
  [{ sort_by: "last_run_procedure", sort_order: "asc" }, ["A_1", "AX1"]],
  [{ sort_by: "part_number" }, ["A_1", "AX1"]],
])("units with %j are %j", async (filter, expected) => {
  expect((await client.units.list(filter)).data.map((unit) => unit.serial_number)).toEqual(expected);
});

test("parts and batches are filtered through their units and runs", async () => {
  expect((await client.parts.list({ procedure_ids: [other] })).data).toMatchObject([
    { number: "P2", revisions: [{ unit_count: 1 }] },
  ]);
  expect((await client.batches.list({ part_numbers: ["p2"] })).data).toMatchObject([{ number: "B1", unit_count: 1 }]);
  expect((await client.batches.list({ part_numbers: ["p1"] })).data).toEqual([]);
});

test("one search finds a scanned serial first, and everything else by name or id", async () => {
  const hits = async (query: string) =>
    (await client.site.search({ query })).data.map(({ kind, name, exact }) => [kind, name, exact]);
  expect(await hits(" ax1\r\n")).toEqual([["unit", "AX1", true]]);
  expect(await hits("_1")).toEqual([["unit", "A_1", false]]);
  expect(await hits("board")).toEqual([["procedure", "Board", true]]);
  expect(await hits(ids.b)).toEqual([["run", "AX1", true]]);
});
