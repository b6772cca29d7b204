import { JiglineError } from "../../core/errors/error.ts";
import type { Actor } from "../accounts/actor.ts";
import { notFound } from "../api/refusals.ts";
import type { Station } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";

/** A station that has not been deleted. Another station may not ask for it. */
export async function findStation(transaction: Transaction, actor: Actor, id: string): Promise<Station> {
  const station = await transaction.station.findFirst({ where: { id, deleted_at: null } });
  if (!station) throw notFound("Station", id);
  if (actor.kind === "station" && actor.id !== id) {
    throw new JiglineError("forbidden", "Forbidden: a station can act only as itself.");
  }
  return station;
}
