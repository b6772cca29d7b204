import path from "node:path";
import type { Pool } from "pg";
import { isJiglineError } from "../../core/errors/error.ts";
import { lockFolder } from "../../procedure/folder-lock.ts";
import { type KeySources, openInstallation } from "../secrets/installation.ts";
import type { Secrets } from "../secrets/secrets.ts";
import type { SigningKey } from "../secrets/signing-key.ts";
import { openPool, openPrisma } from "./connect.ts";
import { runningPostgresUrl, startPostgres } from "./embedded/supervisor.ts";
import type { PrismaClient } from "./generated/client.ts";
import { migrate } from "./migrate.ts";

const POOL_SIZE = 16;

export interface DatabaseOptions {
  dataFolder: string;
  /** Without it, the embedded Postgres runs in the data folder. */
  databaseUrl?: string;
  /** Encrypts the key of the stored secrets. The embedded database has a file for it. */
  secretKey?: string;
  /** For a command that works beside a running server: use that server's Postgres, if there is one. */
  beside?: boolean;
  onPostgresRestart?(problem: unknown): void;
}

export interface Postgres {
  url: string;
  stop(): Promise<void>;
}

export interface Database {
  url: string;
  db: PrismaClient;
  pool: Pool;
  secrets: Secrets;
  signingKey: SigningKey;
  /** Whether a copy of the database alone would give away its secrets. */
  keyIsExposed: boolean;
  close(): Promise<void>;
}

export function serverFolder(dataFolder: string): string {
  return path.join(dataFolder, "server");
}

export function keySourcesOf({ dataFolder, databaseUrl, secretKey }: DatabaseOptions): KeySources {
  return { given: secretKey, file: databaseUrl ? undefined : path.join(serverFolder(dataFolder), "secret-key.json") };
}

/** A running Postgres, as yet unmigrated. */
export async function reachPostgres(options: DatabaseOptions): Promise<Postgres> {
  if (options.databaseUrl) return { url: options.databaseUrl, stop: async () => {} };
  const folder = serverFolder(options.dataFolder);
  const unlock = await lockFolder(folder, "server").catch((error) => {
    if (!options.beside || !isJiglineError(error, "folder_in_use")) throw error;
  });
  if (!unlock) return { url: await runningPostgresUrl(folder), stop: async () => {} };
  try {
    const postgres = await startPostgres(folder, { onRestart: options.onPostgresRestart });
    return { url: postgres.url, stop: () => postgres.stop().finally(unlock) };
  } catch (error) {
    await unlock();
    throw error;
  }
}

/** The database, migrated, with its secrets unlocked. */
export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const { url, stop } = await reachPostgres(options);
  const pool = openPool(url, POOL_SIZE);
  const close = () => pool.end().finally(stop);
  try {
    await migrate(url);
    const db = openPrisma(pool);
    const keys = await openInstallation(db, keySourcesOf(options));
    return { url, db, pool, ...keys, close };
  } catch (error) {
    await close();
    throw error;
  }
}
