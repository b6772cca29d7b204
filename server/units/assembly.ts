import type { PoolClient } from "pg";
import { type Connection, lock, select, type Transaction } from "../database/sql.ts";

/**
 * Take it before locking more than one unit. Only one transaction then ever holds several, so none can deadlock,
 * and no two can each add half of a cycle.
 */
export function lockAssemblies(transaction: Transaction | PoolClient): Promise<void> {
  return lock(transaction, "assemblies");
}

/** The unit itself, then its parent, and so on up. */
export async function lineageOf(connection: Connection, unitId: string): Promise<string[]> {
  const rows = await select<{ id: string }>(
    connection,
    `WITH RECURSIVE up AS (
       SELECT id, parent_id FROM units WHERE id = $1::uuid
       UNION SELECT u.id, u.parent_id FROM units u JOIN up ON u.id = up.parent_id)
     SELECT id FROM up`,
    [unitId],
  );
  return rows.map(({ id }) => id);
}
