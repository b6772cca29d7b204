import { formatDuration } from "../../../core/display/format-number.ts";
import type { Transaction } from "../../database/sql.ts";
import type { Sighting, WatchedRule } from "./watcher.ts";

export async function watchStations(
  transaction: Transaction,
  { procedure_id, settings }: WatchedRule,
): Promise<Sighting[]> {
  const stations = await transaction.station.findMany({
    select: {
      ...{ id: true, name: true, online: true, last_seen_at: true, revoked_at: true, deleted_at: true },
      procedures: { select: { procedure_id: true } },
    },
  });
  return stations.map(({ id, name, online, last_seen_at, revoked_at, deleted_at, procedures }): Sighting => {
    const covered = procedure_id === null || procedures.some((link) => link.procedure_id === procedure_id);
    const expected = covered && last_seen_at !== null && !revoked_at && !deleted_at;
    const silentMs = Date.now() - (last_seen_at?.getTime() ?? 0);
    if (online || !expected || silentMs < settings.minutes * 60_000) return { key: id, state: "clear" };
    const message = `${name} has been offline for ${formatDuration(silentMs)}.`;
    return { key: id, state: "trouble", message, subject: { station: { id, name } } };
  });
}
