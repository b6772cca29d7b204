/** What follows an attempt or a group. These rules are pure. */
import type { Execution, Retry, Then } from "../../core/format/procedure.ts";
import type { AttemptOutcome } from "../../core/run/outcomes.ts";
import { BOUNDS } from "./bounds.ts";

/**
 * Who asked for a stop, weakest first. `repeat` goes on through the first. A group's `then: continue` lifts the
 * first two, and its `then: retry` the first three. Nothing lifts `phase.stop()`.
 */
const STOPS = ["on_first_failure", "then", "stop_on_fail", "phase"] as const;
export type Stop = (typeof STOPS)[number];

/** How an entry, or a list of them, ended. There is no outcome if nothing ran. */
export interface Ending {
  outcome?: AttemptOutcome;
  stop?: Stop;
}

type Policy = Execution["on_first_failure"];

const SEVERITY = ["ERROR", "TIMEOUT", "FAIL", "ABORTED", "PASS", "SKIP"] as const;
const THEN_KEYS: Partial<Record<AttemptOutcome, keyof Then>> = {
  PASS: "pass",
  FAIL: "fail",
  ERROR: "error",
  TIMEOUT: "timeout",
};

export function combine(a: Ending, b: Ending): Ending {
  return {
    outcome: SEVERITY.find((outcome) => outcome === a.outcome || outcome === b.outcome),
    stop: STOPS.findLast((stop) => stop === a.stop || stop === b.stop),
  };
}

export function isFailure(outcome: AttemptOutcome | undefined): boolean {
  return outcome === "FAIL" || outcome === "ERROR" || outcome === "TIMEOUT";
}

export function endsRepeats({ stop }: Ending): boolean {
  return stop !== undefined && stop !== "on_first_failure";
}

export function mayRetry({ limit }: Retry, retriesSoFar: number): boolean {
  return retriesSoFar < (limit === "unlimited" ? BOUNDS.retries : limit);
}

/** The wait before retry number `retry`, from 1. */
export function retryDelayMs({ delay_ms, backoff, max_delay_ms }: Retry, retry: number): number {
  if (delay_ms === 0) return 0;
  const factor = { fixed: 1, linear: retry, exponential: 2 ** (retry - 1) }[backoff];
  return Math.min(delay_ms * factor, max_delay_ms ?? Number.POSITIVE_INFINITY);
}

export function stopByPolicy(outcome: AttemptOutcome | undefined, policy: Policy): Stop | undefined {
  return isFailure(outcome) && policy === "stop" ? "on_first_failure" : undefined;
}

function actionFor(outcome: AttemptOutcome | undefined, then: Then) {
  const key = outcome && THEN_KEYS[outcome];
  return key && then[key];
}

export interface AttemptEnding {
  outcome: AttemptOutcome;
  /** What the function itself asked for. `retry` is only here while attempts remain. */
  asks?: "continue" | "stop" | "retry";
  /** A measurement with `stop_on_fail` failed. */
  stopOnFail?: boolean;
}

export function afterAttempt(attempt: AttemptEnding, then: Then, policy: Policy, canRetry: boolean): "retry" | Ending {
  const { outcome, asks, stopOnFail } = attempt;
  if (asks === "stop") return { outcome, stop: "phase" };
  const action = asks ?? actionFor(outcome, then);
  if (action === "retry" && canRetry) return "retry";
  if (stopOnFail) return { outcome, stop: "stop_on_fail" };
  if (action === "continue") return { outcome };
  return { outcome, stop: action === "stop" ? "then" : stopByPolicy(outcome, policy) };
}

/** A group with no `then` for its outcome passes on whatever its phases decided. */
export function afterGroup(inner: Ending, then: Then, policy: Policy, canRetry: boolean): "retry" | Ending {
  const { outcome, stop } = inner;
  const action = actionFor(outcome, then);
  // Lifting a `then: {pass: stop}` could hide the phases that it left unrun.
  if (!action || stop === "phase" || (stop && !isFailure(outcome))) return inner;
  if (action === "retry" && canRetry) return "retry";
  if (stop === "stop_on_fail") return inner;
  if (action === "continue") return { outcome };
  return action === "stop" ? { outcome, stop: "then" } : combine(inner, { stop: stopByPolicy(outcome, policy) });
}
