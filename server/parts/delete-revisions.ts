import type { Actor } from "../accounts/actor.ts";
import { audit } from "../audit/audit.ts";
import type { Part } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";
import { deleteRuns } from "../runs/delete-runs.ts";
import { deleteUnits } from "../units/delete-units.ts";

/** With their units and runs, and with the part if they were its last. Without `revisionId`, all of the part's. */
export async function deleteRevisions(
  transaction: Transaction,
  actor: Actor,
  part: Part,
  revisionId?: string,
): Promise<string[]> {
  const revisions = await transaction.revision.findMany({ where: { part_id: part.id, id: revisionId } });
  const ids = revisions.map(({ id }) => id);
  await deleteRuns(transaction, actor, "revision_id", ids);
  const units = await transaction.unit.findMany({
    where: { revision_id: { in: ids } },
    select: { id: true, serial_number: true },
  });
  await deleteUnits(transaction, actor, units);
  await transaction.revision.deleteMany({ where: { id: { in: ids } } });
  for (const { id, number } of revisions)
    await audit(transaction, actor, "revision.deleted", { id, name: number }, { part: part.number });
  const { count } = await transaction.part.deleteMany({ where: { id: part.id, revisions: { none: {} } } });
  if (count > 0) await audit(transaction, actor, "part.deleted", { id: part.id, name: part.number });
  return ids;
}
