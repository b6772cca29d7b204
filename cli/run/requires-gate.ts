import fs from "node:fs";
import { isJiglineError } from "../../core/errors/error.ts";
import type { Procedure } from "../../core/format/procedure.ts";
import { bearsOnRequirements, type PriorResult } from "../../core/live/prior-results.ts";
import { Requirements } from "../../station-agent/agent/requirements.ts";
import { ResultCache } from "../../station-agent/agent/result-cache.ts";
import { stationFolder } from "../../station-agent/agent/station-folder.ts";
import type { StartOptions } from "../../station-agent/engine/contract.ts";
import { Journal } from "../../station-agent/journal/journal.ts";

/** What the journals of this data folder say of a unit. */
async function resultsMadeHere(journal: Journal, serial: string): Promise<PriorResult[]> {
  const wanted = JSON.stringify(serial).toLowerCase();
  const results: PriorResult[] = [];
  for (const id of await journal.all()) {
    const text = await fs.promises.readFile(journal.fileOf(id) ?? "", "utf8").catch(() => "");
    const records = text.toLowerCase().includes(wanted) ? (await journal.read(id))?.records : undefined;
    for (const { serial_number, procedure_name, outcome, started_at } of records?.filter(bearsOnRequirements) ?? []) {
      results.push({ serial_number, procedure: procedure_name, passed: outcome === "PASS", started_at });
    }
  }
  return results;
}

/** Without `--upload` there is no server to ask, so `requires` goes by its offline rule. */
export async function offlineGate(dataFolder: string, procedure: Procedure): Promise<StartOptions["gate"]> {
  const journal = new Journal(dataFolder);
  const cache = await ResultCache.open(stationFolder(dataFolder));
  const requirements = new Requirements({ cache, hasUndelivered: () => true });
  return async ({ serial_number }) => {
    cache.learn(await resultsMadeHere(journal, serial_number));
    await cache.flush();
    return requirements.check(serial_number, procedure).then(
      () => undefined,
      (error: unknown) => (isJiglineError(error) ? error.message : Promise.reject(error)),
    );
  };
}
