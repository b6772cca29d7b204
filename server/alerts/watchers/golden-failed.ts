import type { RunWatcher } from "./watcher.ts";

export const watchGoldenUnits: RunWatcher = async (transaction, _rule, { unit_id, procedure, station }) => {
  const latest = await transaction.run.findFirst({
    where: {
      unit_id,
      unit: { sample: "golden" },
      procedure_id: procedure.id,
      created_by_station_id: station?.id ?? null,
      yield_role: { in: ["passed", "failed"] },
    },
    orderBy: { started_at: "desc" },
    select: { id: true, yield_role: true, unit: { select: { serial_number: true } } },
  });
  if (!latest) return [];
  const key = `${unit_id} ${procedure.id} ${station?.id ?? ""}`;
  if (latest.yield_role === "passed") return [{ key, state: "clear" }];
  const message = `The golden unit ${latest.unit.serial_number} failed ${procedure.name}${station ? ` at ${station.name}` : ""}.`;
  return [{ key, state: "trouble", message, subject: { procedure, station: station ?? undefined, run_id: latest.id } }];
};
