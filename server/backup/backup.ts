import fs from "node:fs";
import path from "node:path";
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { JiglineError } from "../../core/errors/error.ts";
import { VERSION } from "../../core/version.ts";
import { replaceFileFrom } from "../../procedure/files/replace-from-stream.ts";
import { type DatabaseOptions, keySourcesOf, reachPostgres, serverFolder } from "../database/open.ts";
import { SNAPSHOT } from "../database/sql.ts";
import { readDataKey } from "../secrets/installation.ts";
import { isArchive, packArchive, type Section } from "./archive.ts";
import { COPY_SETTINGS, HISTORY_TABLE, listTables, quoted } from "./catalogue.ts";
import type { Manifest } from "./manifest.ts";
import { withClient } from "./with-client.ts";

export type Progress = (done: number, total: number, label: string) => void;

export interface BackupOptions extends DatabaseOptions {
  signal?: AbortSignal;
}

export interface BackupSummary {
  file: string;
  bytes: number;
  tables: number;
  rows: number;
}

const MIGRATIONS = `SELECT migration_name AS name, checksum FROM ${HISTORY_TABLE} ORDER BY migration_name COLLATE "C"`;
// Sequences are outside the snapshot. Read after it began, they are at least as far on as its rows.
const SEQUENCES = `
  SELECT sequencename AS name, last_value::text FROM pg_sequences
  WHERE schemaname = current_schema() AND last_value IS NOT NULL`;
const JOBS = `
  SELECT t.identifier AS name, j.payload::text, j.run_at::text, j.key, j.max_attempts
  FROM graphile_worker._private_jobs j JOIN graphile_worker._private_tasks t ON t.id = j.task_id
  WHERE j.attempts < j.max_attempts OR j.locked_at IS NOT NULL ORDER BY j.id`;

function noServer(where: string): JiglineError {
  return new JiglineError("not_found", `No server has run on ${where}.`, {
    suggestion: "Name the server's data folder with --data, or set its DATABASE_URL.",
  });
}

async function readManifest(client: pg.Client, options: DatabaseOptions): Promise<Manifest> {
  const all = await listTables(client);
  if (!all.some(({ name }) => name === "installation")) throw noServer("this database");
  // Readers and writers go on. Only an upgrade has to wait.
  await client.query(`LOCK TABLE ${quoted(all.map(({ name }) => name))} IN ACCESS SHARE MODE`);
  const [installation] = (await client.query<{ data_key: string }>("SELECT data_key FROM installation")).rows;
  return {
    release: VERSION,
    created_at: new Date().toISOString(),
    data_key: installation ? await readDataKey(installation.data_key, keySourcesOf(options)) : null,
    migrations: (await client.query(MIGRATIONS)).rows,
    tables: all.filter(({ name }) => name !== HISTORY_TABLE),
    sequences: (await client.query(SEQUENCES)).rows,
    jobs: (await client.query(JOBS)).rows,
  };
}

async function writeSnapshot(client: pg.Client, options: DatabaseOptions, file: string, progress: Progress) {
  await client.query(`${SNAPSHOT}; ${COPY_SETTINGS}`);
  const manifest = await readManifest(client, options);
  const { tables } = manifest;
  let rows = 0;
  async function* sections(): AsyncGenerator<Section> {
    yield [Buffer.from(JSON.stringify(manifest))];
    for (const [index, { name, columns }] of tables.entries()) {
      progress(index, tables.length, name);
      const copy = client.query(copyTo(`COPY (SELECT ${quoted(columns)} FROM ${quoted([name])}) TO STDOUT`));
      yield copy;
      rows += copy.rowCount;
    }
  }
  const bytes = await replaceFileFrom(file, packArchive(sections()));
  return { file, bytes, tables: tables.length, rows };
}

/** Writes the whole install as it was at one moment. It changes nothing, so a later release can back up an earlier one. */
export async function backUp(options: BackupOptions, file: string, progress: Progress): Promise<BackupSummary> {
  if (!options.databaseUrl && !fs.existsSync(path.join(serverFolder(options.dataFolder), "postgres")))
    throw noServer(options.dataFolder);
  if (fs.statSync(file, { throwIfNoEntry: false })?.size && !(await isArchive(file))) {
    const suggestion = "Name another file.";
    throw new JiglineError("already_exists", `${file} already exists, and is not a backup.`, { suggestion });
  }
  const { url, stop } = await reachPostgres({ ...options, beside: true });
  return withClient(url, options.signal, (client) => writeSnapshot(client, options, file, progress)).finally(stop);
}
