import type { DeploymentDetail, PinnedStation } from "../../core/api/deployments.ts";
import type { Difference } from "../../core/deployments/difference.ts";
import { limitName, limitText } from "../../core/deployments/wording.ts";
import { formatBytes } from "../../core/display/format-number.ts";
import { facts, table } from "../output/table.ts";
import { localTime } from "../output/time.ts";

function stateOf({ active, error, online }: PinnedStation): string {
  if (active) return "active";
  return error ? `failed: ${error}` : `waiting for ${online ? "the swap" : "the station to connect"}`;
}

export function stationTable(stations: PinnedStation[], whenEmpty = "No station is pinned to it."): string {
  return table(stations, { Station: (each) => each.name, State: stateOf }, whenEmpty);
}

export function describeDeployment(found: DeploymentDetail): string {
  const { commit, files, artifact_size_bytes: size } = found;
  const summary = facts({
    Id: found.id,
    Procedure: [found.procedure.name, found.procedure_version].filter(Boolean).join(" "),
    Status: found.status,
    ...(found.error && { Error: found.error }),
    Environment: found.is_production ? `${found.environment} (in production)` : found.environment,
    Created: `${localTime(found.deployed_at)}, ${found.trigger}`,
    Source: commit ? `${commit.sha} ${commit.message.split("\n")[0]}` : (found.ref ?? "a working tree"),
    Runtime: [found.runtime_version, found.platform && `${found.platform} platform`].filter(Boolean).join(", "),
    Artifact: size && `${files.length} files, ${formatBytes(size)}, SHA-256 ${found.artifact_sha256}`,
    Runs: found.runs_count,
  });
  return `${summary}\n\n${stationTable(found.stations)}`;
}

export function describeDifference({ settings, phases, limits, files }: Difference): string {
  const rows = [
    ...settings.map((key) => ({ change: "changed", what: `setting ${key}`, how: "" })),
    ...phases.map(({ change, name, aspects }) => ({ change, what: `phase ${name}`, how: aspects.join(", ") })),
    ...limits.map((limit) => ({
      change: limit.change,
      what: `limit ${limit.phase_name}: ${limitName(limit)}`,
      how: `${limitText(limit.before)} → ${limitText(limit.after)}`,
    })),
    ...files.map(({ change, path }) => ({ change, what: `file ${path}`, how: "" })),
  ];
  return table(
    rows,
    { Change: (row) => row.change, What: (row) => row.what, How: (row) => row.how },
    "Nothing differs.",
  );
}
