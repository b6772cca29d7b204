import { afterAll, beforeAll, expect, test } from "vitest";
import type { Client } from "../../core/api/client.ts";
import { followImport, uploadFile } from "../../core/api/import-calls.ts";
import { htfPhase, htfRecord } from "../../e2e/support/openhtf.ts";
import { phaseOf, runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";

let server: TestServer;
let client: Client;
let procedure_id: string;

beforeAll(async () => {
  server = await startTestServer();
  ({ client } = server);
  procedure_id = (await client.procedures.create({ name: "Valves" })).id;
});
afterAll(() => server.close());

const upload = (content: string | object, name = "file", by = client) =>
  uploadFile(by, name, new Blob([typeof content === "string" ? content : JSON.stringify(content)]));

async function importFile(content: string | object, request: object = {}) {
  const { id } = await client.imports.start({ upload_id: await upload(content), ...request });
  return followImport(client, id, () => {});
}

const withTrace = (serial: string) =>
  htfRecord(serial, {
    phases: [htfPhase("scope", { attachments: { "trace.txt": { data: btoa("1 2 3"), mimetype: "text/plain" } } })],
  });

test("an OpenHTF record becomes one run however often and however it is written, without the station's passwords", async () => {
  const record = withTrace("P-1");
  const first = await importFile(record);
  const second = await importFile(JSON.stringify([record], null, 2));
  expect([first, second]).toMatchObject([
    { state: "done", created: 1 },
    { created: 0, existing: 1, run_ids: first.run_ids },
  ]);
  const run = await client.runs.get({ id: first.run_ids[0] as string });
  expect(run).toMatchObject({
    procedure: { name: "Pump test" },
    unit: { part: { number: "PUMP-1" } },
    attachments: [{ name: "trace.txt" }],
  });
  expect(await (await fetch(run.attachments[0]?.download_url ?? "")).text()).toBe("1 2 3");
  expect(JSON.stringify(run)).not.toContain("password");
});

test("NUL, half a surrogate, a 64-bit integer, a bare NaN and a slash lose no run", async () => {
  const measurements = {
    text: { measured_value: "a\0\ud800" },
    id: { measured_value: "BIG" },
    ratio: { measured_value: "ODD" },
  };
  const text = JSON.stringify(htfRecord("P/2", { phases: [htfPhase("odd", { measurements })] }));
  const { run_ids } = await importFile(text.replace('"BIG"', "18446744073709551615").replace('"ODD"', "NaN"));
  const { phases } = await client.runs.get({ id: run_ids[0] as string });
  expect(phases[0]?.measurements.map((each) => each.measured_value)).toEqual(["a␀�", "18446744073709551615", "NaN"]);
});

test("the v1 flow of TofuPilot's client stores a run, and an attachment that it sends again is not doubled", async () => {
  const { id } = await client.v1.import({ upload_id: await upload(withTrace("P-3")), importer: "OPENHTF" });
  await client.v1.sync_upload({ run_id: id, upload_id: await upload("1 2 3", "trace.txt") });
  await client.v1.sync_upload({ run_id: id, upload_id: await upload("other", "notes.txt") });
  expect((await client.runs.get({ id })).attachments.map(({ name }) => name)).toEqual(["trace.txt", "notes.txt"]);
});

test("each file of a structured import has its own result, and other importers are refused by name", async () => {
  const good = JSON.stringify(htfRecord("P-4"));
  const files = [
    [good, "OPENHTF"],
    [good.slice(0, 90), "OPENHTF"],
    [good, "STDF"],
    ["FAR:A|4|2|U", "OPENHTF"],
  ] as const;
  const items = await Promise.all(files.map(async ([text, importer]) => ({ upload_id: await upload(text), importer })));
  const { results } = await client.imports.structured({ items });
  expect(results.map(({ success }) => success)).toEqual([true, false, false, false]);
  expect(results.slice(1).map(({ error }) => error?.match(/cut short|STDF|ATDF/)?.[0])).toEqual([
    "cut short",
    "STDF",
    "ATDF",
  ]);
});

test("a station imports only into its linked procedures", async () => {
  const station = await server.addStation([procedure_id]);
  const send = async (metadata: object) =>
    station.client.v1.import({ upload_id: await upload(htfRecord("P-5", { metadata }), "r.json", station.client) });
  await expect(send({ test_name: "Pump test" })).rejects.toMatchObject({ code: "forbidden" });
  await expect(send({ procedure_id })).rejects.toThrow(/part number/);
  expect((await client.runs.get(await send({ procedure_id, part_number: "P" }))).created_by_station?.id).toBe(
    station.id,
  );
});

test("a saved mapping imports a log, and later only what was added to it; an edited row is reported", async () => {
  const time = { column: "Tested" };
  const mapping = {
    fields: {
      serial_number: { column: "Valve" },
      started_at: time,
      ended_at: time,
      outcome: { column: "Code", valueMap: { 0: "PASS", 4: "FAIL" } as const },
    },
    measurements: { columns: [{ column: "Leak", units: "Pa", upperLimit: 5, phase: "Seal" }] },
  };
  const log = "Valve,Tested,Code,Leak\nV-1,2026-03-02,0,2\nV-2,2026-03-02,4,7\n";
  const preview = await client.imports.preview({ upload_id: await upload(log), mapping });
  expect(preview).toMatchObject({
    total: 2,
    runs: [{ outcome: "PASS" }, { measurements: [{ value: "7 Pa", outcome: "FAIL" }] }],
  });
  expect((await client.runs.list({ serial_numbers: ["V-*"] })).data).toEqual([]);
  const { id: template_id } = await client.imports.save_template({ name: "Leak log", mapping });
  const send = async (text: string) =>
    client.imports.tabular({ upload_id: await upload(text), procedure_id, template_id });
  expect(await send(log)).toMatchObject({ created: 2 });
  const grown = await send(`${log.replace(",4,7", ",0,3")}V-3,2026-03-03,0,1\n`);
  expect(grown).toMatchObject({
    created: 1,
    existing: 1,
    problems: [{ line: 3, message: expect.stringContaining("another value of Leak") }],
  });
  await expect(send("Valve,Tested,Leak\nV-4,2026-03-02,1\n")).rejects.toThrow(/no column "Code"/);
});

test.each(["csv", "jsonl"] as const)("an export as %s can be imported with its values and limits", async (format) => {
  const serial_number = `X-${format}`;
  const measurements = [
    { name: "offset", outcome: "FAIL" as const, measured_value: -1.234, lower_limit: 0 },
    { name: "label", outcome: "PASS" as const, measured_value: "=1+1" },
  ];
  const { id } = await client.runs.create(
    runOf(procedure_id, { serial_number, outcome: "FAIL", phases: [phaseOf("Trim", measurements)] }),
  );
  const text = await (await client.runs.export({ ids: [id], format })).text();
  await client.runs.delete({ ids: [id] });
  const { run_ids } = await importFile(text, { procedure_id });
  expect(await client.runs.get({ id: run_ids[0] as string })).toMatchObject({
    outcome: "FAIL",
    unit: { serial_number },
    phases: [
      {
        name: "Trim",
        measurements: [
          { outcome: "FAIL", measured_value: -1.234, validators: [{ expected_value: 0 }] },
          { outcome: "PASS", measured_value: "=1+1" },
        ],
      },
    ],
  });
});
