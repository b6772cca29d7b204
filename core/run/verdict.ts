import type { MeasurementResult } from "../limits/result.ts";
import { type AttemptOutcome, RUN_OUTCOMES, worstOutcome } from "./outcomes.ts";
import type { Finding, Verdict } from "./parts.ts";
import type { AttemptState, PhaseState, SlotState } from "./state.ts";

/** The last attempt, or under `repeat` the last of each run. */
export function countingAttempts(phase: PhaseState): AttemptState[] {
  return phase.attempts.filter((attempt) => !attempt.superseded);
}

/** The worst of the attempts that count. Undefined until one has ended. */
export function phaseOutcome(phase: PhaseState): AttemptOutcome | undefined {
  const outcomes = countingAttempts(phase).flatMap((attempt) => attempt.outcome ?? []);
  return worstOutcome(outcomes) ?? outcomes[0];
}

/** Those of a skipped attempt are ignored. */
export function failedMeasurements(attempt: AttemptState): MeasurementResult[] {
  return attempt.outcome === "SKIP" ? [] : attempt.measurements.filter(({ outcome }) => outcome === "FAIL");
}

/** `Voltage: 3.5 V is above 3.4 V` */
export function describeFailures(measurements: readonly MeasurementResult[]): string {
  const shown = measurements.slice(0, 5).map(({ label, reason }) => `${label}: ${reason ?? "out of limits"}`);
  const hidden = measurements.length - shown.length;
  return [...shown, ...(hidden > 0 ? [`${hidden} more failed`] : [])].join("; ");
}

function findingsOfAttempt(phase: PhaseState, attempt: AttemptState): Finding[] {
  const { outcome, error } = attempt;
  const finding = (outcome: Finding["outcome"], why: string): Finding => ({
    outcome,
    message: `${phase.name}: ${why}`,
    phase_key: phase.key,
    attempt: attempt.attempt,
  });
  if (outcome === "SKIP") return [];
  if (outcome === "FAIL") return [finding("FAIL", error ?? "failed")];
  const failed = failedMeasurements(attempt);
  const failures = failed.length > 0 ? [finding("FAIL", describeFailures(failed))] : [];
  // The abort is the slot's finding, not the phase's.
  if (outcome === "PASS" || outcome === "ABORTED") return failures;
  return [finding(outcome ?? "ERROR", error ?? "it never ended"), ...failures];
}

/** What stands between a run in which nothing went wrong and a PASS. */
function unearned({ unit, phases }: SlotState): string | undefined {
  if (!unit) return "No unit was identified.";
  const unrun = phases.find(
    (phase) =>
      (phase.status !== "finished" && phase.status !== "omitted") ||
      countingAttempts(phase).some((attempt) => attempt.repeated || attempt.outcome === "ABORTED"),
  );
  if (unrun) return `The run stopped before "${unrun.name}" had run, so the unit is not fully tested.`;
  const tested = phases.some((phase) => phase.stage === "main" && !phase.supporting && phaseOutcome(phase) === "PASS");
  return tested ? undefined : "Every main phase was skipped or filtered out, so nothing was tested.";
}

function isMarginal(phase: PhaseState): boolean {
  return countingAttempts(phase).some(
    ({ outcome, measurements }) => outcome === "PASS" && measurements.some(({ marginal }) => marginal),
  );
}

/** The one place where a run's outcome is decided. */
export function verdictOf(slot: SlotState): Verdict {
  const findings: Finding[] = slot.station_errors.map((message) => ({ outcome: "ERROR", message }));
  for (const phase of slot.phases) {
    for (const attempt of phase.attempts) {
      if (!attempt.superseded) findings.push(...findingsOfAttempt(phase, attempt));
    }
  }
  if (slot.abort) findings.push({ outcome: "ABORTED", message: slot.abort.reason });
  const shortfall = findings.length === 0 ? unearned(slot) : undefined;
  if (shortfall) findings.push({ outcome: "ERROR", message: shortfall });

  findings.sort((a, b) => RUN_OUTCOMES.indexOf(a.outcome) - RUN_OUTCOMES.indexOf(b.outcome));
  const [worst] = findings;
  if (worst) return { outcome: worst.outcome, marginal: false, findings };
  return { outcome: "PASS", marginal: slot.phases.some(isMarginal), findings };
}
