/** Worst first. FAIL outranks ABORTED so that stopping a run cannot hide a bad unit. */
export const RUN_OUTCOMES = ["ERROR", "TIMEOUT", "FAIL", "ABORTED", "PASS"] as const;
export type RunOutcome = (typeof RUN_OUTCOMES)[number];

export const ATTEMPT_OUTCOMES = [...RUN_OUTCOMES, "SKIP"] as const;
export type AttemptOutcome = (typeof ATTEMPT_OUTCOMES)[number];

/** Of a measurement, or of one of its limits. */
export const CHECK_OUTCOMES = ["PASS", "FAIL", "UNSET"] as const;

export const STAGES = ["setup", "main", "teardown"] as const;
export type Stage = (typeof STAGES)[number];

export const LOG_LEVELS = ["DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export const EXIT_CODES: Record<RunOutcome, number> = { PASS: 0, FAIL: 1, ERROR: 1, TIMEOUT: 1, ABORTED: 130 };
/** The call or the procedure was refused, and nothing ran. */
export const REFUSED_EXIT_CODE = 2;

/** Undefined for an empty list, so that no caller gets a PASS from having nothing to judge. */
export function worstOutcome(outcomes: readonly AttemptOutcome[]): RunOutcome | undefined {
  return RUN_OUTCOMES.find((outcome) => outcomes.includes(outcome));
}
