import type { RecordPhase, RunRecord } from "../run/record.ts";
import { countingPhases } from "../run/yield-role.ts";

export interface RequirementResult {
  id: string;
  link?: string;
  /** PASS needs every phase that checks it to have passed. */
  word: "PASS" | "FAIL" | "NOT VERIFIED";
  phases: string[];
}

export function requirementResults(record: RunRecord): RequirementResult[] {
  const checks = new Map<string, { link?: string; phases: RecordPhase[] }>();
  for (const phase of countingPhases(record)) {
    for (const { id, link } of phase.requirements ?? []) {
      const known = checks.get(id) ?? { phases: [] };
      known.link ??= link;
      known.phases.push(phase);
      checks.set(id, known);
    }
  }
  return [...checks].map(([id, { link, phases }]) => ({
    id,
    link,
    word: wordFor(phases),
    phases: [...new Set(phases.map((phase) => phase.name))],
  }));
}

function wordFor(phases: RecordPhase[]): RequirementResult["word"] {
  if (phases.some((phase) => phase.outcome === "FAIL")) return "FAIL";
  return phases.every((phase) => phase.outcome === "PASS") ? "PASS" : "NOT VERIFIED";
}
