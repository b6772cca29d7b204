import type { Actor } from "../accounts/actor.ts";
import type { Handler, Handlers } from "../api/handler.ts";
import { notFound } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { Station } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";
import { startingPin } from "../deployments/production.ts";
import { stationsChanged } from "../live/stations-changed.ts";
import { findStation } from "./find-station.ts";

async function procedureNamed(
  transaction: Transaction,
  id: string,
): Promise<{ procedure_id: string; procedure: string }> {
  const procedure = await transaction.procedure.findUnique({ where: { id } });
  if (!procedure) throw notFound("Procedure", id);
  return { procedure_id: id, procedure: procedure.name };
}

/** Linking twice changes nothing. Call `stationsChanged` after the commit. */
export async function linkProcedure(transaction: Transaction, actor: Actor, station: Station, procedureId: string) {
  const details = await procedureNamed(transaction, procedureId);
  const { count } = await transaction.stationProcedure.createMany({
    data: { station_id: station.id, procedure_id: procedureId, ...(await startingPin(transaction, procedureId)) },
    skipDuplicates: true,
  });
  if (count > 0) await audit(transaction, actor, "station.linked", station, details);
}

const link: Handler<"stations.link"> = async ({ context, actor }, { id, procedure_id }) => {
  await context.db.$transaction(async (transaction) => {
    await linkProcedure(transaction, actor, await findStation(transaction, actor, id), procedure_id);
  });
  stationsChanged(context);
  return { id };
};

export const linkHandlers = {
  "stations.link": link,
  "stations.link_by_trpc": (call, { json }) => link(call, json),

  "stations.unlink": async ({ context, actor }, { id, procedure_id }) => {
    await context.db.$transaction(async (transaction) => {
      const station = await findStation(transaction, actor, id);
      const details = await procedureNamed(transaction, procedure_id);
      const { count } = await transaction.stationProcedure.deleteMany({ where: { station_id: id, procedure_id } });
      if (count > 0) await audit(transaction, actor, "station.unlinked", station, details);
    });
    stationsChanged(context);
    return { id };
  },
} satisfies Handlers;
