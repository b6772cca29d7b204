import type { Actor } from "../accounts/actor.ts";
import { audit } from "../audit/audit.ts";
import { select, type Transaction } from "../database/sql.ts";
import { deleteRuns } from "../runs/delete-runs.ts";

/** With their runs. */
export async function deleteUnits(
  transaction: Transaction,
  actor: Actor,
  units: { id: string; serial_number: string }[],
): Promise<string[]> {
  const ids = units.map(({ id }) => id);
  await deleteRuns(transaction, actor, "unit_id", ids);
  await select(transaction, "DELETE FROM units WHERE id = ANY($1::uuid[])", [ids]);
  for (const { id, serial_number: name } of units) await audit(transaction, actor, "unit.deleted", { id, name });
  return ids;
}
