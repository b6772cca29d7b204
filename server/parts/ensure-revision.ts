import { type Actor, createdBy } from "../accounts/actor.ts";
import { keyOf } from "../database/conditions.ts";
import type { Transaction } from "../database/sql.ts";

export const FIRST_REVISION = "A";
/** The part of a unit that a station named without one. The unit leaves it with the first run that names a part. */
export const UNKNOWN_PART = "UNKNOWN";

/** The revision's id. The part and the revision are made where they are new. */
export async function ensureRevision(
  db: Transaction,
  actor: Actor,
  partNumber: string,
  number: string,
  name = partNumber,
): Promise<string> {
  const creator = createdBy(actor);
  const partKey = keyOf(partNumber);
  await db.part.createMany({ data: { number: partNumber, key: partKey, name, ...creator }, skipDuplicates: true });
  const part = await db.part.findUniqueOrThrow({ where: { key: partKey } });
  const identity = { part_id: part.id, key: keyOf(number) };
  await db.revision.createMany({ data: { ...identity, number, ...creator }, skipDuplicates: true });
  return (await db.revision.findUniqueOrThrow({ where: { part_id_key: identity } })).id;
}
