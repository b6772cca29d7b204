import type pg from "pg";
import type { Logger } from "pino";
import { connectOnce } from "../database/connect.ts";

const CHECK_MS = 2000;

// The queue alone would leave a killed server's jobs locked for four hours. So each server holds an advisory
// lock in its workers' name, which Postgres drops with the connection, and frees the jobs of names with no lock.
const FIND_UNHELD = `
  WITH owners AS MATERIALIZED (
    SELECT DISTINCT locked_by FROM graphile_worker._private_jobs WHERE locked_by <> $1)
  SELECT locked_by FROM owners WHERE pg_try_advisory_xact_lock(hashtextextended(locked_by, 0))`;

// These were handed to this server, or finished by it, just as Postgres went away.
const FREE_FORGOTTEN = `
  UPDATE graphile_worker._private_jobs SET locked_at = NULL, locked_by = NULL
  WHERE locked_by = $1 AND locked_at < now() - interval '1 minute' AND id <> ALL($2::bigint[])`;

export interface OwnWorkers {
  id: string;
  runningJobIds: Set<string>;
}

/** Returns the function that stops the watch. */
export function watchForOrphans(url: string, own: OwnWorkers, log: Logger): () => Promise<void> {
  let client: pg.Client | undefined;
  let suspects: string[] = [];
  let checking: Promise<void> | undefined;

  async function check(): Promise<void> {
    client ??= await connectOnce(url);
    await client.query("SELECT pg_try_advisory_lock_shared(hashtextextended($1, 0))", [own.id]);
    const { rows } = await client.query<{ locked_by: string }>(FIND_UNHELD, [own.id]);
    const unheld = rows.map((row) => row.locked_by);
    // A live server that lost its connection has until the next check to take its lock again.
    const dead = unheld.filter((name) => suspects.includes(name));
    suspects = unheld;
    if (dead.length > 0) {
      await client.query("SELECT graphile_worker.force_unlock_workers($1)", [dead]);
      log.warn({ workers: dead }, "freed the jobs of a server that is gone");
    }
    await client.query(FREE_FORGOTTEN, [own.id, [...own.runningJobIds]]);
  }

  async function disconnect(): Promise<void> {
    await client?.end();
    client = undefined;
    suspects = [];
  }

  function tick(): void {
    checking ??= check()
      .catch(disconnect)
      .finally(() => {
        checking = undefined;
      });
  }

  const timer = setInterval(tick, CHECK_MS);
  tick();
  return async () => {
    clearInterval(timer);
    await checking;
    await disconnect();
  };
}
