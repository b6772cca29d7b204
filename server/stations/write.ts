import type { Handlers } from "../api/handler.ts";
import { notFound } from "../api/refusals.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { stationsChanged } from "../live/stations-changed.ts";
import { dropSockets } from "../sockets/drop.ts";
import { revokeAccess } from "./credentials.ts";
import { findStation } from "./find-station.ts";
import { linkProcedure } from "./links.ts";

export const stationWriteHandlers = {
  "stations.create": async ({ context, actor }, { name, procedure_id }) => {
    const id = await context.db.$transaction(async (transaction) => {
      const station = await transaction.station.create({ data: { name } });
      await audit(transaction, actor, "station.created", station);
      if (procedure_id) await linkProcedure(transaction, actor, station, procedure_id);
      return station.id;
    });
    stationsChanged(context);
    return { id };
  },

  "stations.update": async ({ context, actor }, { id, name, image_id, team_id }) => {
    const updated = await context.db.$transaction(async (transaction) => {
      const station = await findStation(transaction, actor, id);
      if (team_id) throw notFound("Team", team_id);
      if (image_id && !(await transaction.attachment.findUnique({ where: { id: image_id } }))) {
        throw notFound("Upload", image_id);
      }
      const data = { name, image_id: image_id === "" ? null : image_id };
      await audit(transaction, actor, "station.updated", station, changesOf(station, data));
      return transaction.station.update({ where: { id }, data });
    });
    stationsChanged(context);
    return { id, name: updated.name };
  },

  "stations.remove": async ({ context, actor }, { id }) => {
    await context.db.$transaction(async (transaction) => {
      const station = await findStation(transaction, actor, id);
      await revokeAccess(transaction, actor, id);
      await transaction.stationProcedure.deleteMany({ where: { station_id: id } });
      await transaction.station.update({ where: { id }, data: { deleted_at: new Date(), image_id: null } });
      await audit(transaction, actor, "station.deleted", station);
    });
    dropSockets(context, [id]);
    stationsChanged(context);
    return { id };
  },
} satisfies Handlers;
