import type { RecordPhase, RunRecord } from "./record.ts";

/** `trouble` is the station's, and is counted beside yield. `excluded` is a partial or simulated run. */
export type YieldRole = "passed" | "failed" | "trouble" | "excluded";

/** The attempts that decide the run. A record from another tool marks none, so there the last of each name counts. */
export function countingPhases({
  phases,
  format_version,
}: Pick<RunRecord, "phases" | "format_version">): RecordPhase[] {
  const all = phases ?? [];
  if (format_version !== undefined) return all.filter((phase) => !phase.superseded);
  const highest = new Map<string, number>();
  for (const { name, retry_count } of all) highest.set(name, Math.max(highest.get(name) ?? 0, retry_count ?? 0));
  return all.filter(({ name, retry_count }) => (retry_count ?? 0) === highest.get(name));
}

function showsBadUnit({ outcome, measurements }: RecordPhase): boolean {
  return outcome === "FAIL" || (outcome === "ERROR" && (measurements ?? []).some((each) => each.outcome === "FAIL"));
}

export function yieldRoleOf(
  record: Pick<RunRecord, "outcome" | "phases" | "format_version" | "partial" | "simulated">,
): YieldRole {
  if (record.partial || record.simulated) return "excluded";
  if (record.outcome === "PASS") return "passed";
  if (record.outcome === "FAIL" || record.outcome === "TIMEOUT") return "failed";
  return countingPhases(record).some(showsBadUnit) ? "failed" : "trouble";
}
