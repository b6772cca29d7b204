import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runJigline } from "../support/command.ts";
import { htfRecord } from "../support/openhtf.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";

const PROCEDURE = {
  "procedure.yaml": "name: Sensor\nmain:\n  - name: Capture\n    typescript: phases.ts:capture\n",
  "phases.ts":
    'export function capture({ attach, unit }) { attach.data(Buffer.alloc(300_000, unit.serial_number), "trace.bin"); }',
};
let server: TestServer;

beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

async function online(...args: string[]) {
  const env = { JIGLINE_SERVER: server.url, JIGLINE_API_KEY: ADMIN.apiKey, JIGLINE_DATA: scratchFolder() };
  const { code, stdout } = await runJigline([...args, "--json"], { env });
  return { code, ...JSON.parse(stdout) };
}

test("an outbox crosses in one file, which is refused whole if altered, and its receipt clears the outbox", async () => {
  const data = scratchFolder();
  const offline = async (...args: string[]) => runJigline([...args, "--data", data, "--json"]);
  await offline("run", scratchFolder(PROCEDURE), "--serial", "S-{n}", "--part", "S", "--count", "2");
  const file = path.join(data, "outbox.binpack");
  expect(JSON.parse((await offline("export", file)).stdout)).toMatchObject({ runs: 2, attachments: 2 });

  const altered = path.join(data, "altered.binpack");
  fs.writeFileSync(altered, fs.readFileSync(file).fill(0, 400_000, 400_001));
  expect(await online("import", altered, file)).toMatchObject({
    code: 1,
    files: [{ error: expect.stringMatching(/checksum/) }, { created: 2 }],
  });
  expect(await online("import", file)).toMatchObject({ code: 0, created: 0, existing: 2 });
  const [run] = (await server.client.runs.list({ serial_numbers: ["S-2"] })).data;
  const { attachments } = await server.client.runs.get({ id: run?.id as string });
  expect(attachments).toHaveLength(1);
  expect((await (await fetch(attachments[0]?.download_url ?? "")).text()) === "S-2".repeat(100_000)).toBe(true);

  const journal = path.join(data, "station", "journal");
  fs.renameSync(path.join(journal, "kept"), path.join(journal, "outgoing"));
  expect(JSON.parse((await offline("export", file)).stdout)).toMatchObject({ runs: 2 });
  expect(JSON.parse((await offline("export", file, "--receipt", `${file}.receipt`)).stdout)).toMatchObject({ runs: 0 });
});

test("a folder is imported with a report for each file, and an option settles what a file leaves open", async () => {
  await server.client.procedures.create({ name: "Valves" });
  const folder = scratchFolder({
    "a/one.json": JSON.stringify(htfRecord("P-1")),
    "log.csv": "serial,date,result\nV-1,03/04/2026,PASS\n",
    "notes.md": "",
  });
  const first = await online("import", folder, "--procedure", "valves");
  expect(first).toMatchObject({
    code: 1,
    files: [{ created: 1 }, { error: expect.stringMatching(/^Line 2.*day or the month/) }],
  });
  const second = await online(
    "import",
    folder,
    "--procedure",
    "valves",
    "--date-order",
    "MDY",
    "--save-mapping",
    "Log",
  );
  expect(second).toMatchObject({ code: 0, created: 1, existing: 1 });
  expect(await online("import", path.join(folder, "log.csv"), "--mapping", "log", "--preview")).toMatchObject({
    files: [{ preview: { runs: [{ started_at: "2026-03-04T00:00:00.000Z" }] } }],
  });
  const { file } = await online("runs", "export", path.join(folder, "out.jsonl"), "--serial", "V-1");
  expect(JSON.parse(fs.readFileSync(file, "utf8"))).toMatchObject({ serial_number: "V-1" });
});
