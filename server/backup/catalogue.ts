/** What the database holds, from Postgres's own catalogue, so that a new table needs no change here. */
import pg from "pg";
import type { Table } from "./manifest.ts";

/** Text that every Postgres release reads back exactly, and no time limit on a long copy. */
export const COPY_SETTINGS = `
  SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 3;
  SET LOCAL bytea_output = hex; SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0`;

export const HISTORY_TABLE = "_prisma_migrations";
export const OUR_SCHEMA = "(SELECT oid FROM pg_namespace WHERE nspname = current_schema())";

/** SQL that leaves out what an extension owns. */
export function notOfExtension(oid: string): string {
  return `NOT EXISTS (SELECT FROM pg_depend WHERE objid = ${oid} AND deptype = 'e')`;
}

export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT relname AS name, ARRAY(
      SELECT attname::text FROM pg_attribute
      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
    FROM pg_class c
    WHERE relnamespace = ${OUR_SCHEMA} AND relkind IN ('r', 'p') AND NOT relispartition AND ${notOfExtension("c.oid")}
    ORDER BY relname`);
  return rows;
}

export function quoted(names: string[]): string {
  return names.map((name) => pg.escapeIdentifier(name)).join(", ");
}

/** Runs a query whose rows are statements, and returns them. */
export async function statementsFrom(client: pg.Client, query: string): Promise<string[]> {
  return (await client.query<[string]>({ text: query, rowMode: "array" })).rows.map(([statement]) => statement);
}
