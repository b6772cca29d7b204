import fs from "node:fs";
import { stationFolder } from "../../station-agent/agent/station-folder.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { Parking } from "../../station-agent/outbox/parking.ts";
import { type Finding, ok, problem, warning } from "./finding.ts";

const PATIENCE_MINUTES = 10;

export async function checkOutbox(dataFolder: string): Promise<Finding> {
  const parked = (await Parking.open(stationFolder(dataFolder))).runs();
  if (parked[0]) {
    const message = `Runs that the server refused: ${parked.length}. The first: ${parked[0].reason}`;
    return problem("Outbox", message, "Mend the cause, then press Retry on the station's page in the dashboard.");
  }
  const journal = new Journal(dataFolder);
  const waiting = await journal.outgoing();
  const oldest = waiting[0] && journal.fileOf(waiting[0]);
  if (!oldest) return ok("Outbox", "Nothing waits to be uploaded.");
  const minutes = Math.floor((Date.now() - fs.statSync(oldest).mtimeMs) / 60_000);
  const message = `Journals waiting to be uploaded: ${waiting.length}, the oldest for ${minutes} min.`;
  if (minutes < PATIENCE_MINUTES) return ok("Outbox", message);
  return warning(
    "Outbox",
    message,
    'Start "jigline station" with the server in reach, or carry them over with "jigline export".',
  );
}
