import { text } from "node:stream/consumers";
import type pg from "pg";
import { isJiglineError, JiglineError, messageOf } from "../../core/errors/error.ts";
import { parseJson } from "../../procedure/stored-file.ts";
import { audit } from "../audit/audit.ts";
import { checkSuitable, openPool, openPrisma } from "../database/connect.ts";
import {
  applyMigrations,
  lockMigrations,
  type Migration,
  migrateJobQueue,
  readMigrations,
} from "../database/migrate.ts";
import { type DatabaseOptions, keySourcesOf, reachPostgres } from "../database/open.ts";
import { openInstallation } from "../secrets/installation.ts";
import { ArchiveReader, damaged } from "./archive.ts";
import type { BackupOptions, Progress } from "./backup.ts";
import { COPY_SETTINGS } from "./catalogue.ts";
import { requireEmpty } from "./empty-database.ts";
import { type Loaded, loadTables } from "./load-tables.ts";
import { type Manifest, manifestSchema } from "./manifest.ts";
import { withClient } from "./with-client.ts";

export interface RestoreSummary extends Loaded, Pick<Manifest, "release" | "created_at"> {
  /** The migrations of later releases that were applied to the restored rows. */
  upgrades: string[];
}

const ADD_JOBS = `
  SELECT count(graphile_worker.add_job(name, payload::json, run_at => run_at, job_key => key, max_attempts => max_attempts))
  FROM json_to_recordset($1) AS job(name text, payload text, run_at timestamptz, key text, max_attempts int)`;

async function reading<Result>(file: string, work: (archive: ArchiveReader, manifest: Manifest) => Promise<Result>) {
  const archive = await ArchiveReader.open(file);
  try {
    const manifest = manifestSchema.safeParse(parseJson(await text(archive.section()))).data;
    if (!manifest) throw damaged(file, "its list of contents cannot be read");
    const result = await work(archive, manifest);
    await archive.expectEnd();
    return result;
  } finally {
    await archive.close();
  }
}

/** This release's migrations that the backup's release had too. */
function migrationsOf(file: string, { migrations, release }: Manifest, known: Migration[]): Migration[] {
  return migrations.map(({ name, checksum }) => {
    const migration = known.find((each) => each.name === name);
    if (migration?.checksum === checksum) return migration;
    if (migration)
      throw new JiglineError("invalid_backup", `${file} was made with another version of migration ${name}.`);
    throw new JiglineError("newer_format", `${file} is from a later release (${release}, with migration ${name}).`, {
      suggestion: "Upgrade Jigline to restore it.",
    });
  });
}

/** Reads the whole file, and throws unless this release can restore it. */
export function verifyBackup(file: string, known = readMigrations()): Promise<Manifest> {
  return reading(file, async (archive, manifest) => {
    for (const _ of manifest.tables) await archive.skipSection();
    migrationsOf(file, manifest, known);
    return manifest;
  });
}

/** One transaction: a restore that fails or is killed leaves the database as it was. */
async function fill(client: pg.Client, url: string, file: string, known: Migration[], progress: Progress) {
  await checkSuitable(client);
  await lockMigrations(client);
  await client.query(`BEGIN; ${COPY_SETTINGS}`);
  await requireEmpty(client);
  await migrateJobQueue(url);
  const summary = await reading(file, async (archive, manifest): Promise<RestoreSummary> => {
    const { release, created_at, data_key, jobs } = manifest;
    await applyMigrations(client, migrationsOf(file, manifest, known));
    const loaded = await loadTables(client, archive, manifest, progress);
    await client.query("UPDATE installation SET data_key = $1", [data_key]);
    await client.query(ADD_JOBS, [JSON.stringify(jobs)]);
    return { release, created_at, ...loaded, upgrades: await applyMigrations(client, known) };
  });
  const { release, created_at } = summary;
  await audit(client, { kind: "system", name: "command line" }, "backup.restored", {}, { release, created_at });
  await client.query("COMMIT");
  return summary;
}

/** Puts the restored key under this server's own secret key, if it has one. */
async function lockDataKey(url: string, options: DatabaseOptions): Promise<void> {
  const pool = openPool(url, 1);
  await openInstallation(openPrisma(pool), keySourcesOf(options)).finally(() => pool.end());
}

/** Into an empty database: the schema of the backup's release, its rows, and then the upgrades since. */
export async function restore(
  options: BackupOptions,
  file: string,
  progress: Progress,
  known = readMigrations(),
): Promise<RestoreSummary> {
  progress(0, 1, "checking the file");
  await verifyBackup(file, known);
  const { url, stop } = await reachPostgres(options);
  try {
    const summary = await withClient(url, options.signal, (client) => fill(client, url, file, known, progress)).catch(
      (cause) => {
        if (isJiglineError(cause)) throw cause;
        const suggestion =
          "Nothing was restored. The user in DATABASE_URL must own the database, and its disk must have room.";
        throw new JiglineError("database_unusable", `The restore failed: ${messageOf(cause)}.`, { suggestion, cause });
      },
    );
    await lockDataKey(url, options);
    return summary;
  } finally {
    await stop();
  }
}
