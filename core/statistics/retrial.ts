/** Judges past runs again, under limits that they never had. */
import type { LimitTrial } from "../api/analytics-trials.ts";
import type { Json } from "../format/json.ts";
import { compare } from "../limits/compare.ts";
import type { Reading } from "./readings.ts";

export function valueRead({ kind, value, text }: Reading): Json {
  if (kind === "numeric") return value;
  return kind === "boolean" ? value !== 0 : text;
}

/** It failed though it was inside its range, so by another limit, which a new range leaves in place. */
function failedOtherwise({ failed, value, spec }: Reading): boolean {
  return failed && value > (spec.lower_limit ?? -Infinity) && value < (spec.upper_limit ?? Infinity);
}

/** By the comparison that the engine uses, so a missing value or NaN meets no limit. */
export function meetsTrial(reading: Reading, { min, max, validators }: LimitTrial): boolean {
  if (!validators && failedOtherwise(reading)) return false;
  const range = [
    { operator: ">=", expected_value: min },
    { operator: "<=", expected_value: max },
  ] as const;
  const limits = [
    ...range.filter(({ expected_value }) => expected_value !== undefined),
    ...(validators ?? []).filter(({ is_decisive }) => is_decisive !== false),
  ];
  return limits.every(
    ({ operator, expected_value }) =>
      operator && compare(operator, valueRead(reading), expected_value as Json) === "met",
  );
}

/** What the limits on trial make of one run's values. */
export interface Retried {
  /** Values that would fail. */
  broken: Reading[];
  /** Values that failed, and would not. */
  mended: Reading[];
  /** How many of the measurements on trial the run has. */
  measured: number;
}

export interface PastPhase {
  position: number;
  name: string;
  outcome: "PASS" | "FAIL" | "SKIP" | "ERROR";
  ending: string | null;
}

/** The last attempts of a run's phases, and the values that failed in them. */
export interface PastRun {
  outcome: string;
  /** Its record lists the phases that were never run, as an engine's does. */
  lists_unrun: boolean;
  phases: PastPhase[];
  failures: { position: number; phase_position: number }[];
}

/**
 * The verdict of a failed run once `mended` values pass. A record from another tool simply lacks the phases that it
 * never ran, so it is held against `passing`, a run that went all the way.
 */
export function verdictOnceMended(
  run: PastRun,
  mended: readonly Reading[],
  passing: PastRun | undefined,
): "pass" | "fail" | "stopped_early" {
  if (run.outcome === "TIMEOUT") return "fail";
  if (run.failures.some(({ position }) => !mended.some((reading) => reading.position === position))) return "fail";
  const explained = new Set(run.failures.map(({ phase_position }) => phase_position));
  const failsAnyway = ({ outcome, ending, position }: PastPhase) =>
    outcome === "FAIL" && (ending === "timeout" || !explained.has(position));
  if (run.phases.some(failsAnyway)) return "fail";
  if (run.outcome !== "FAIL") return "stopped_early";
  if (run.phases.some(({ ending, outcome }) => ending === "not_run" || outcome === "ERROR")) return "stopped_early";
  if (run.lists_unrun || !passing) return "pass";
  const namesRun = ({ phases }: PastRun) => phases.filter(({ outcome }) => outcome !== "SKIP").map(({ name }) => name);
  const ran = new Set(namesRun(run));
  return namesRun(passing).every((name) => ran.has(name)) ? "pass" : "stopped_early";
}
