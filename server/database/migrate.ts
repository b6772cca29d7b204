import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type pg from "pg";
import { isJiglineError, JiglineError, messageOf } from "../../core/errors/error.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { sha256Hex } from "../../procedure/sha256.ts";
import { checkSuitable, connectOnce } from "./connect.ts";

export const MIGRATIONS_FOLDER = packagePath("prisma/migrations");

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

// Prisma's own layout, so that its tools can read the history.
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, migration_name VARCHAR(255) NOT NULL,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(), finished_at TIMESTAMPTZ, rolled_back_at TIMESTAMPTZ,
  logs TEXT, applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

/** Oldest first. */
export function readMigrations(): Migration[] {
  const folders = fs.readdirSync(MIGRATIONS_FOLDER, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders
    .map((folder) => folder.name)
    .sort()
    .map((name) => {
      // A checkout on Windows may have changed the line ends.
      const sql = fs.readFileSync(path.join(MIGRATIONS_FOLDER, name, "migration.sql"), "utf8").replaceAll("\r\n", "\n");
      return { name, sql, checksum: sha256Hex(sql) };
    });
}

async function pendingOf(client: pg.Client, migrations: Migration[]): Promise<Migration[]> {
  const { rows } = await client.query<{ name: string; checksum: string }>(
    "SELECT migration_name AS name, checksum FROM _prisma_migrations",
  );
  for (const applied of rows) {
    const known = migrations.find(({ name }) => name === applied.name);
    if (!known) {
      throw new JiglineError("newer_format", `A later release has upgraded this database (${applied.name}).`, {
        suggestion: "Upgrade Jigline. The database is untouched.",
      });
    }
    if (known.checksum !== applied.checksum) {
      throw new JiglineError("database_unusable", `Migration ${applied.name} has changed since it was applied.`, {
        suggestion: "Put the file back as it was, and make the change in a new migration.",
      });
    }
  }
  return migrations.filter(({ name }) => !rows.some((applied) => applied.name === name));
}

/** Held until the connection ends. */
export async function lockMigrations(client: pg.Client): Promise<void> {
  await client.query("SELECT pg_advisory_lock(hashtextextended('migrations', 0))");
}

/** In the caller's transaction. Resolves to the names of those that were missing. */
export async function applyMigrations(client: pg.Client, migrations: Migration[]): Promise<string[]> {
  await client.query(CREATE_HISTORY);
  const pending = await pendingOf(client, migrations);
  for (const { name, sql, checksum } of pending) {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
  return pending.map(({ name }) => name);
}

export async function migrateJobQueue(url: string): Promise<void> {
  const { runMigrations } = await import("graphile-worker");
  await runMigrations({ connectionString: url, maxPoolSize: 1 });
}

/** Applies what is missing, all of it or none. Servers that start together take turns. */
export async function migrate(url: string, migrations: Migration[] = readMigrations()): Promise<void> {
  const client = await connectOnce(url);
  try {
    await checkSuitable(client);
    await lockMigrations(client);
    await client.query("BEGIN");
    await applyMigrations(client, migrations);
    await client.query("COMMIT");
    await migrateJobQueue(url);
  } catch (error) {
    if (isJiglineError(error)) throw error;
    throw new JiglineError("database_unusable", `The database could not be migrated: ${messageOf(error)}.`, {
      suggestion: "Give Jigline a database of its own, owned by the user in DATABASE_URL.",
      cause: error,
    });
  } finally {
    await client.end();
  }
}
