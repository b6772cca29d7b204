import { createHash, randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { freshDatabase } from "../../e2e/support/postgres.ts";
import { phaseOf, runOf } from "../../e2e/support/runs.ts";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { migrate, readMigrations } from "../database/migrate.ts";
import { backUp } from "./backup.ts";
import { listTables } from "./catalogue.ts";
import { restore } from "./restore.ts";
import { withClient } from "./with-client.ts";

const folder = scratchFolder();
const file = path.join(folder, "site.backup");
const picture = randomBytes(1_500_000);
const quiet = () => {};
const into = (databaseUrl: string) => ({ dataFolder: folder, databaseUrl });
const query = (url: string, sql: string) =>
  withClient(url, undefined, async (client) => (await client.query(sql)).rows);
let server: TestServer;
let procedureId: string;
let runId: string;
let sealed: string;

beforeAll(async () => {
  const secretKey = "the secret key of the first server";
  server = await startTestServer({ secretKey });
  const { client } = server;
  procedureId = (await client.procedures.create({ name: "Tab\t, line\n, \\. and 板" })).id;
  const values = [0.1 + 0.2, "NaN", 5e-324, [[1, 2]], "\\N"];
  const measurements = values.map((measured_value, index) => ({
    name: `m${index}`,
    outcome: "PASS" as const,
    measured_value,
  }));
  runId = (await client.runs.create(runOf(procedureId, { phases: [phaseOf("Power", measurements)] }))).id;
  await client.upload((await client.runs.create_attachment({ id: runId, name: "board.bin" })).upload_url, picture);
  await query(server.databaseUrl, "SELECT graphile_worker.add_job('housekeeping', run_at => '2999-01-01')");
  sealed = server.context.secrets.encrypt("a stored secret");
  let writing = true;
  const writer = (async () => {
    while (writing) await client.runs.create(runOf(procedureId, { phases: [phaseOf("Power", measurements)] }));
  })();
  await backUp({ ...into(server.databaseUrl), secretKey }, file, quiet).finally(() => {
    writing = false;
  });
  await writer;
});
afterAll(() => server.close());

test("a backup made under load restores whole runs, keys, blobs and waiting jobs, under another secret key", async () => {
  const databaseUrl = await freshDatabase({ empty: true });
  const secretKey = "the secret key of the second server";
  await restore({ ...into(databaseUrl), secretKey }, file, quiet);
  expect(await query(databaseUrl, "SELECT 1 FROM installation WHERE data_key LIKE 'v1.%'")).toHaveLength(1);
  expect(
    await query(databaseUrl, "SELECT 1 FROM runs WHERE (SELECT count(*) FROM measurements WHERE run_seq = seq) <> 5"),
  ).toEqual([]);
  expect(await query(databaseUrl, "SELECT 1 FROM graphile_worker.jobs WHERE run_at = '2999-01-01'")).toHaveLength(1);
  const keys = "SELECT conname, convalidated FROM pg_constraint ORDER BY 1";
  expect(await query(databaseUrl, keys)).toEqual(await query(server.databaseUrl, keys));
  await expect(query(databaseUrl, "UPDATE measurements SET value = 1")).rejects.toThrow(/cannot be edited/);

  const second = await startTestServer({ databaseUrl, secretKey });
  const { record, attachments } = await second.client.runs.get_record({ id: runId });
  expect(record).toEqual((await server.client.runs.get_record({ id: runId })).record);
  const bytes = await (await fetch(attachments[0]?.download_url ?? "")).arrayBuffer();
  expect(picture.equals(Buffer.from(bytes))).toBe(true);
  expect(second.context.secrets.decrypt(sealed)).toBe("a stored secret");
  expect(second.context.signingKey.sign(picture)).toBe(server.context.signingKey.sign(picture));
  await second.client.runs.create(runOf(procedureId));
  await second.close();
});

test("a later release upgrades what it restores, and its backup, new table and all, is refused by an earlier one", async () => {
  const sql =
    "CREATE TABLE later (id serial PRIMARY KEY, name text); INSERT INTO later (name) SELECT name FROM procedures";
  const later = [
    ...readMigrations(),
    { name: "99990101000000_later", sql, checksum: createHash("sha256").update(sql).digest("hex") },
  ];
  const upgraded = await freshDatabase();
  expect(await restore(into(upgraded), file, quiet, later)).toMatchObject({ upgrades: ["99990101000000_later"] });
  await query(upgraded, "CREATE TABLE notes_of_an_admin (note text)");
  const laterFile = path.join(folder, "later.backup");
  await backUp(into(upgraded), laterFile, quiet);
  const target = await freshDatabase({ empty: true });
  await expect(restore(into(target), laterFile, quiet)).rejects.toMatchObject({ code: "newer_format" });
  expect(await restore(into(target), laterFile, quiet, later)).toMatchObject({ skipped_tables: ["notes_of_an_admin"] });
  await migrate(target, later);
  expect(await query(target, "SELECT id FROM later")).toEqual([{ id: 1 }]);
});

test("a database that holds anything is refused and left alone", async () => {
  await expect(restore(into(server.databaseUrl), file, quiet)).rejects.toMatchObject({ code: "database_not_empty" });
  expect(await server.client.runs.get({ id: runId })).toMatchObject({ id: runId });
});

test("a cut, altered, foreign or newer file is refused, and a failure midway leaves nothing behind", async () => {
  const target = await freshDatabase({ empty: true });
  const whole = fs.readFileSync(file);
  const altered = Buffer.from(whole).fill(7, 900_000, 900_004);
  const cases = [
    [whole.subarray(0, -3), "invalid_backup"],
    [altered, "invalid_backup"],
    [Buffer.alloc(0), "invalid_backup"],
    [Buffer.from("jigline-backup 2\n"), "newer_format"],
  ] as const;
  for (const [bytes, code] of cases) {
    fs.writeFileSync(path.join(folder, "bad"), bytes);
    await expect(restore(into(target), path.join(folder, "bad"), quiet)).rejects.toMatchObject({ code });
  }
  const cancel = new AbortController();
  const cancelMidway = (_done: number, _total: number, table: string) => table === "runs" && cancel.abort();
  await expect(restore({ ...into(target), signal: cancel.signal }, file, cancelMidway)).rejects.toMatchObject({
    code: "cancelled",
  });
  expect(await withClient(target, undefined, listTables)).toEqual([]);
});

test("a backup never replaces a file that is not one", async () => {
  const notes = path.join(scratchFolder({ "notes.txt": "mine" }), "notes.txt");
  await expect(backUp(into(server.databaseUrl), notes, quiet)).rejects.toMatchObject({ code: "already_exists" });
});
