/** `jigline run --upload`: the outbox's delivery, tried once. What does not get through stays in the outbox. */
import { type ErrorFields, errorFields, isJiglineError } from "../../core/errors/error.ts";
import type { Procedure } from "../../core/format/procedure.ts";
import type { ParkedRun } from "../../core/live/link.ts";
import type { StationSettings } from "../../core/live/settings.ts";
import type { Unit } from "../../core/run/parts.ts";
import { Requirements } from "../agent/requirements.ts";
import { ResultCache } from "../agent/result-cache.ts";
import { stationFolder } from "../agent/station-folder.ts";
import { Journal } from "../journal/journal.ts";
import { Courier } from "../outbox/courier.ts";
import { Parking } from "../outbox/parking.ts";
import { connectTo } from "./connection.ts";

export interface UploadOptions {
  dataFolder: string;
  procedure: Procedure;
  settings: StationSettings;
  server: { url: string; key: string };
}

export interface UploadSummary {
  url: string;
  /** Runs. */
  delivered: number;
  /** Executions that are still in the outbox, for the agent or the next `--upload`. */
  queued: number;
  parked: ParkedRun[];
  /** Why some are still queued. */
  error?: ErrorFields;
}

export interface Upload {
  /** The `requires` check, for `StartOptions.gate`. */
  gate(unit: Unit): Promise<string | undefined>;
  /** Sends all that is waiting, earlier runs included. Never rejects for the server's sake. */
  deliver(): Promise<UploadSummary>;
  close(): Promise<void>;
}

async function deliverAll(journal: Journal, courier: Courier, parking: Parking): Promise<Omit<UploadSummary, "url">> {
  const ids = (await journal.outgoing()).filter((id) => !parking.has(id));
  const summary: Omit<UploadSummary, "url"> = { delivered: 0, queued: ids.length, parked: [] };
  for (const id of ids) {
    const delivery = await courier.deliver(id);
    if (delivery.result === "failed") {
      summary.error = errorFields(delivery.error);
      if (await courier.serverAnswers()) continue;
      break;
    }
    summary.queued--;
    if (delivery.result === "delivered") summary.delivered += delivery.runs;
    if (delivery.result !== "refused") continue;
    await parking.park(id, delivery.runs);
    summary.parked.push(...delivery.runs);
  }
  return summary;
}

export async function prepareUpload({ dataFolder, procedure, settings, server }: UploadOptions): Promise<Upload> {
  const folder = stationFolder(dataFolder);
  const journal = new Journal(dataFolder);
  const [parking, cache] = await Promise.all([Parking.open(folder), ResultCache.open(folder)]);
  const connection = connectTo(server.url, server.key, settings.network);
  const courier = new Courier(journal, connection);
  const requirements = new Requirements({ cache, client: connection.client, hasUndelivered: () => true });
  return {
    gate: ({ serial_number }) =>
      requirements.check(serial_number, procedure).then(
        () => undefined,
        (error: unknown) => (isJiglineError(error) ? error.message : Promise.reject(error)),
      ),
    deliver: async () => ({ url: connection.url, ...(await deliverAll(journal, courier, parking)) }),
    close: async () => {
      await Promise.all([cache.flush(), connection.close()]);
    },
  };
}
