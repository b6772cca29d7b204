import { id as idSchema } from "../../core/api/fields.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Actor } from "../accounts/actor.ts";
import { linkedProcedures } from "../accounts/station-limits.ts";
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

/** A station may change only a unit that it created, or that has a run of a procedure linked to it. */
export async function findUnitToChange(
  db: Transaction,
  actor: Actor,
  serialNumber: string,
  kind?: string,
): Promise<Unit> {
  const unit = await findUnit(db, serialNumber, kind);
  if (actor.kind !== "station" || unit.created_by_station_id === actor.id) return unit;
  const where = { unit_id: unit.id, procedure: linkedProcedures(actor) };
  if (await db.run.findFirst({ where, select: { id: true } })) return unit;
  throw new JiglineError("forbidden", `Forbidden: unit "${unit.serial_number}" is not one that this station tests.`, {
    suggestion: "Use an engineer's key.",
  });
}
