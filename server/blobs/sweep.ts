import type { Pool } from "pg";
import { select } from "../database/sql.ts";

/** Removes the blobs that nothing names, and the chunks of uploads that were cut off. */
export async function sweepBlobs(pool: Pool, before: Date): Promise<void> {
  // The foreign keys come from the catalogue, so that a new use of blobs is safe without a change here.
  const references = await select<{ unused: string }>(
    pool,
    `SELECT format('NOT EXISTS (SELECT FROM %s WHERE %I = b.sha256)', conrelid::regclass, attname) AS unused
     FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]
     WHERE confrelid = 'blobs'::regclass`,
  );
  const unused = references.map((reference) => reference.unused).join(" AND ");
  await pool.query(`DELETE FROM blobs b WHERE stored_at < $1 AND ${unused}`, [before]);
  await pool.query(
    "DELETE FROM blob_chunks c WHERE written_at < $1 AND NOT EXISTS (SELECT FROM blobs WHERE chunk_set = c.chunk_set)",
    [before],
  );
}
