import type pg from "pg";
import { JiglineError } from "../../core/errors/error.ts";
import { HISTORY_TABLE, listTables, notOfExtension, OUR_SCHEMA, quoted, statementsFrom } from "./catalogue.ts";

/** What a server writes by merely starting. */
const FILLED_BY_A_START = [HISTORY_TABLE, "installation", "one_time_tokens", "socket_io_attachments"];

const DROPS = `
  SELECT format('DROP TYPE IF EXISTS %s CASCADE', oid::regtype) FROM pg_type t
  WHERE typnamespace = ${OUR_SCHEMA} AND typtype = 'e' AND ${notOfExtension("t.oid")}
  UNION ALL
  SELECT format('DROP ROUTINE IF EXISTS %s CASCADE', oid::regprocedure) FROM pg_proc p
  WHERE pronamespace = ${OUR_SCHEMA} AND ${notOfExtension("p.oid")}`;

const SERVERS = `
  SELECT 1 FROM pg_stat_activity
  WHERE datname = current_database() AND application_name = 'jigline' AND pid <> pg_backend_pid()`;

function notEmpty(why: string): JiglineError {
  return new JiglineError("database_not_empty", `The database is not empty: ${why}.`, {
    suggestion: "Restore into a new data folder with --data, or a new database with DATABASE_URL. Nothing was changed.",
  });
}

/** Refuses a database that holds anything. One that a server has only started on is cleared, in the caller's transaction. */
export async function requireEmpty(client: pg.Client): Promise<void> {
  const names = (await listTables(client)).map(({ name }) => name);
  if (names.length === 0) return;
  if (!FILLED_BY_A_START.every((name) => names.includes(name))) throw notEmpty(`it has the table ${names[0]}`);
  for (const name of names.filter((each) => !FILLED_BY_A_START.includes(each))) {
    const { rowCount } = await client.query(`SELECT 1 FROM ${quoted([name])} LIMIT 1`);
    if (rowCount) throw notEmpty(`the table ${name} has rows`);
  }
  if ((await client.query(SERVERS)).rowCount) {
    const suggestion = "Stop the server, restore, and start it again.";
    throw new JiglineError("conflict", "A server is running on this database.", { suggestion });
  }
  await client.query(`DROP TABLE ${quoted(names)} CASCADE`);
  await client.query((await statementsFrom(client, DROPS)).join(";"));
}
