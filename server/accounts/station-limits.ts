import { JiglineError } from "../../core/errors/error.ts";
import type { Conditions } from "../database/conditions.ts";
import { type Connection, selectPrepared } from "../database/sql.ts";
import type { Actor } from "./actor.ts";

export function notLinked(procedureId: string): JiglineError {
  return new JiglineError(
    "forbidden",
    `Forbidden: this station is not authorized for procedure ${procedureId}. Link the procedure to the station first.`,
  );
}

/** Refuses a station that is not linked to the procedure. Anyone else passes. */
export async function requireLink(connection: Connection, actor: Actor, procedureId: string): Promise<void> {
  if (actor.kind !== "station") return;
  const links = await selectPrepared(
    connection,
    "SELECT 1 FROM station_procedures WHERE station_id = $1::uuid AND procedure_id = $2::uuid",
    [actor.id, procedureId],
  );
  if (links.length === 0) throw notLinked(procedureId);
}

/** Keeps a station's query to its linked procedures. */
export function keepToLinked(where: Conditions, actor: Actor, procedureColumn: string): void {
  if (actor.kind !== "station") return;
  const station = where.parameter(actor.id);
  where.add(`${procedureColumn} IN (SELECT procedure_id FROM station_procedures WHERE station_id = ${station})`);
}

/** The same, as a Prisma filter on procedures. */
export function linkedProcedures(actor: Actor): { stations?: { some: { station_id: string } } } {
  return actor.kind === "station" ? { stations: { some: { station_id: actor.id } } } : {};
}
