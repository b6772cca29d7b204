import { id as idSchema } from "../../core/api/fields.ts";
import { found } from "../api/refusals.ts";
import { keyOf } from "../database/conditions.ts";
import type { Unit } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";

/** An id serves too, since a serial number such as `..` cannot stand in a path. */
export async function findUnit(db: Transaction, serialNumber: string, kind = "Unit"): Promise<Unit> {
  const id = idSchema.safeParse(serialNumber).data;
  const unit = await db.unit.findUnique({ where: { key: keyOf(serialNumber) } });
  return found(unit ?? (id ? await db.unit.findUnique({ where: { id } }) : null), kind, serialNumber);
}
