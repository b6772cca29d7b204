import { found } from "../api/refusals.ts";
import { keyOf } from "../database/conditions.ts";
import type { Part, Revision } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";

function partNumbered(db: Transaction, number: string): Promise<Part | null> {
  return db.part.findUnique({ where: { key: keyOf(number) } });
}

export async function findPart(db: Transaction, number: string): Promise<Part> {
  return found(await partNumbered(db, number), "Part", number);
}

export async function findRevision(
  db: Transaction,
  partNumber: string,
  number: string,
): Promise<Revision & { part: Part }> {
  const part = found(await partNumbered(db, partNumber), `Revision "${number}": part`, partNumber);
  const revision = await db.revision.findFirst({ where: { part_id: part.id, key: keyOf(number) } });
  return { ...found(revision, `Part "${part.number}": revision`, number), part };
}
