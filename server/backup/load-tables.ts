import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import type { ArchiveReader } from "./archive.ts";
import type { Progress } from "./backup.ts";
import { HISTORY_TABLE, listTables, OUR_SCHEMA, quoted, statementsFrom } from "./catalogue.ts";
import type { Manifest } from "./manifest.ts";

const FOREIGN_KEYS = `FROM pg_constraint WHERE contype = 'f' AND conparentid = 0 AND connamespace = ${OUR_SCHEMA}`;
const DROP_KEYS = `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) ${FOREIGN_KEYS}`;
const ADD_KEYS = `
  SELECT format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
  ${FOREIGN_KEYS}`;

export interface Loaded {
  rows: number;
  /** Tables that somebody else had added to the database, which no migration makes. */
  skipped_tables: string[];
}

/**
 * Fills tables that are as the backup's release had them. Foreign keys are taken off and checked once at the end, which
 * needs no order among the tables and no superuser. Triggers are off, since their effects are in the rows already.
 */
export async function loadTables(
  client: pg.Client,
  archive: ArchiveReader,
  manifest: Manifest,
  progress: Progress,
): Promise<Loaded> {
  const names = (await listTables(client)).map(({ name }) => name).filter((name) => name !== HISTORY_TABLE);
  const triggers = (verb: string) => names.map((name) => `ALTER TABLE ${quoted([name])} ${verb} TRIGGER USER`);
  const addKeys = await statementsFrom(client, ADD_KEYS);
  await client.query([...(await statementsFrom(client, DROP_KEYS)), ...triggers("DISABLE")].join(";"));
  // A migration may have put rows in.
  await client.query(`TRUNCATE ${quoted(names)}`);
  const loaded: Loaded = { rows: 0, skipped_tables: [] };
  for (const [index, { name, columns }] of manifest.tables.entries()) {
    progress(index, manifest.tables.length, name);
    if (!names.includes(name)) {
      loaded.skipped_tables.push(name);
      await archive.skipSection();
      continue;
    }
    const copy = client.query(copyFrom(`COPY ${quoted([name])} (${quoted(columns)}) FROM STDIN`));
    await pipeline(archive.section(), copy);
    loaded.rows += copy.rowCount;
  }
  await client.query([...addKeys, ...triggers("ENABLE")].join(";"));
  for (const { name, last_value } of manifest.sequences) {
    await client.query("SELECT setval(to_regclass($1), $2)", [quoted([name]), last_value]);
  }
  // Until the planner has statistics, the first pages would read whole tables.
  await client.query(`ANALYZE ${quoted(names)}`);
  return loaded;
}
