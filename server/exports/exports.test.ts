import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, test } from "vitest";
import { phaseOf, runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";

const WAVE = Array.from({ length: 5000 }, (_, index) => Math.sin(index));
const VALUES = [-0.1 - 0.2, "=SUM(A1)", "\t@cmd", "-9223372036854775808", 'a,"b"\nc', true];
let server: TestServer;
let procedureId: string;
let id: string;

beforeAll(async () => {
  server = await startTestServer();
  procedureId = (await server.client.procedures.create({ name: "<b>Amplifier</b>" })).id;
  const measurements = VALUES.map((measured_value, index) => ({
    name: `m${index}`,
    outcome: "PASS" as const,
    measured_value,
    lower_limit: -1,
  }));
  const wave = {
    name: "wave",
    outcome: "PASS" as const,
    x_axis: { data: WAVE.map((_, index) => index) },
    y_axis: [{ data: WAVE }],
  };
  ({ id } = await server.client.runs.create(
    runOf(procedureId, { serial_number: "+1", phases: [phaseOf("Gain", [...measurements, wave])] }),
  ));
});
afterAll(() => server.close());

async function csvRows(filters: object, client = server.client): Promise<Record<string, string>[]> {
  return parse(await (await client.runs.export(filters)).text(), { columns: true, bom: true });
}

test("in CSV no text can become a formula, and numbers stay numbers to the last digit", async () => {
  const rows = await csvRows({ ids: [id] });
  expect(rows.map((row) => row.value)).toEqual([
    "-0.30000000000000004",
    "'=SUM(A1)",
    "'\t@cmd",
    "-9223372036854775808",
    'a,"b"\nc',
    "true",
    "",
  ]);
  expect(rows[0]).toMatchObject({ serial_number: "'+1", lower_limit: "-1" });
  expect(rows.at(-1)).toMatchObject({ points: "5000" });
});

test("JSON Lines holds each run whole, with its series", async () => {
  const line = await (await server.client.runs.export({ ids: [id], format: "jsonl" })).text();
  expect(JSON.parse(line).phases[0].measurements.at(-1).y_axis[0].data).toEqual(WAVE);
});

test("more runs than one query takes, all with one start, each come once in either order", async () => {
  await server.context.pool.query(
    `INSERT INTO runs SELECT (jsonb_populate_record(r, jsonb_build_object(
       'id', gen_random_uuid(), 'seq', nextval('runs_seq_seq'), 'outcome', 'FAIL'))).*
     FROM runs r, generate_series(1, 1100)`,
  );
  const idsIn = async (sort_order: string) =>
    (await csvRows({ outcomes: ["FAIL"], sort_order })).map((row) => row.run_id);
  const ascending = await idsIn("asc");
  expect([ascending.length, new Set(ascending).size]).toEqual([1100, 1100]);
  expect(await idsIn("desc")).toEqual(ascending.reverse());
});

test("a bad filter is refused before the stream begins, and a station exports only its own procedures", async () => {
  await expect(csvRows({ serial_numbers: ["*1"] })).rejects.toMatchObject({ code: "invalid_argument" });
  expect(await csvRows({}, (await server.addStation()).client)).toEqual([]);
});

test("the report of a stored run holds its results and files, and nothing in it can run", async () => {
  const { upload_url } = await server.client.runs.create_attachment({ id, name: "page.html" });
  await server.client.upload(upload_url, "<script>");
  const response = await server.client.runs.report({ id });
  const page = await response.text();
  expect(response.headers.get("content-security-policy")).toMatch(/default-src 'none'.*sandbox/);
  expect(page).toContain(`base64,${btoa("<script>")}`);
  expect(page).toMatch(/Amplifier.*m0/s);
  expect(page).not.toMatch(/<script|<b>Amplifier/);
});
