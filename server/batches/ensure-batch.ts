import { type Actor, createdBy } from "../accounts/actor.ts";
import { keyOf } from "../database/conditions.ts";
import type { Transaction } from "../database/sql.ts";

/** The batch's id. It is made where it is new. */
export async function ensureBatch(db: Transaction, actor: Actor, number: string): Promise<string> {
  const key = keyOf(number);
  await db.batch.createMany({ data: { number, key, ...createdBy(actor) }, skipDuplicates: true });
  return (await db.batch.findUniqueOrThrow({ where: { key } })).id;
}
