import type { RecordPhase, RunRecord } from "../../core/run/record.ts";
import { countingPhases } from "../../core/run/yield-role.ts";
import type { AnyOutcome } from "../ui/outcome-badge.tsx";

export interface Attempt extends RecordPhase {
  /** Its place among the record's phases. */
  position: number;
  /** Tells the phase apart from others in this run, and finds it in another run. */
  identity: string;
  /** From 1, out of `tries`. */
  number: number;
  tries: number;
  /** A later attempt took its place in the verdict. */
  replaced: boolean;
  shownOutcome: AnyOutcome;
  /** In milliseconds from the start of the run. */
  start: number;
  duration: number;
}

const ENDINGS: Partial<Record<string, AnyOutcome>> = { timeout: "TIMEOUT", aborted: "ABORTED" };

const identityOf = (phase: RecordPhase) => phase.key ?? phase.name;

export function attemptsOf(record: Pick<RunRecord, "phases" | "format_version" | "started_at">): Attempt[] {
  const counting = new Set(countingPhases(record));
  const tries = new Map<string, number>();
  const numbered = (record.phases ?? []).map((phase) => {
    const number = (tries.get(identityOf(phase)) ?? 0) + 1;
    tries.set(identityOf(phase), number);
    return { phase, number };
  });
  return numbered.map(({ phase, number }, position) => ({
    ...phase,
    position,
    identity: identityOf(phase),
    number,
    tries: tries.get(identityOf(phase)) ?? 1,
    replaced: !counting.has(phase),
    shownOutcome: ENDINGS[phase.ending ?? ""] ?? phase.outcome,
    start: Date.parse(phase.started_at) - Date.parse(record.started_at),
    duration: phase.duration_ms ?? Date.parse(phase.ended_at) - Date.parse(phase.started_at),
  }));
}

export function attemptAnchor({ position }: Pick<Attempt, "position">): string {
  return `phase-${position + 1}`;
}

/** It failed, broke or was stopped, or one of its values did not pass cleanly. */
export function needsAttention({ outcome, measurements }: Attempt): boolean {
  const troubled = measurements?.some((one) => one.outcome === "FAIL" || one.marginal) ?? false;
  return outcome === "FAIL" || outcome === "ERROR" || troubled;
}
