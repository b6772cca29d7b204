import { z } from "zod";
import { JiglineError } from "../../core/errors/error.ts";
import { asset, assetHeaders } from "../../core/live/asset.ts";
import type { Call, Handlers } from "../api/handler.ts";
import { audit } from "../audit/audit.ts";
import type { Station } from "../database/generated/client.ts";
import { askAgent, stationOffline } from "../live/ask.ts";
import { findStation } from "./find-station.ts";

async function onlineStation({ context, actor }: Call, id: string): Promise<Station> {
  const station = await findStation(context.db, actor, id);
  if (!station.online) throw stationOffline();
  return station;
}

export const remoteControlHandlers = {
  "stations.start": async (call, { id, procedure_id, slot_key: slot, fields, ...numbers }) => {
    const { context, actor } = call;
    const station = await onlineStation(call, id);
    if ((await context.db.stationProcedure.count({ where: { station_id: id, procedure_id } })) === 0) {
      throw new JiglineError("no_procedure", `${station.name} has no deployment of procedure ${procedure_id}.`, {
        argument: "procedure_id",
        suggestion: "Link the procedure to the station, and pin a deployment.",
      });
    }
    const values = { ...fields, ...numbers };
    const answer = await askAgent(context, id, "start_unit", { procedure_id, slot, values });
    const { run_id } = z.object({ run_id: z.guid() }).parse(answer);
    await audit(context.pool, actor, "station.unit_started", station, { procedure_id, run_id, ...numbers });
    return { run_id };
  },

  "stations.retry_parked": async (call, { id, run_ids }) => {
    const station = await onlineStation(call, id);
    const queued = z.int().parse(await askAgent(call.context, id, "retry_parked", { run_ids }));
    await audit(call.context.pool, call.actor, "station.runs_retried", station, { queued });
    return { queued };
  },

  "stations.get_picture": async (call, { id, path }) => {
    await onlineStation(call, id);
    const picture = asset.parse(await askAgent(call.context, id, "read_asset", { path }));
    return new Response(picture.bytes, { headers: assetHeaders(picture) });
  },
} satisfies Handlers;
