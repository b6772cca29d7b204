/** How the end of a function and its measurements make the outcome of an attempt. These rules are pure. */
import type { MeasurementResult } from "../../core/limits/result.ts";
import { describeFailures } from "../../core/run/verdict.ts";
import { faultSummary } from "../workers/fault.ts";
import type { PhaseEnd } from "../workers/protocol.ts";
import type { AttemptEnding } from "./next-action.ts";

export interface AttemptVerdict extends AttemptEnding {
  error?: string;
  trace?: string;
}

/** The engine ended the attempt: by its deadline, an abort, or a prompt that got no answer. */
export interface Interruption {
  outcome: "TIMEOUT" | "ABORTED" | "ERROR";
  error: string;
}

const DEFAULT_REASONS = {
  fail: "The phase failed.",
  fail_and_continue: "The phase failed.",
  stop: "The phase stopped the run.",
  skip: "The phase skipped itself.",
  retry: "The phase asked to run again.",
};

function asEnded(end: PhaseEnd, failOn: readonly string[], canRetry: boolean): AttemptVerdict {
  switch (end.kind) {
    case "continue":
      return { outcome: "PASS" };
    case "error":
    case "crashed": {
      const isBadUnit = end.kind === "error" && end.fault.types.some((type) => failOn.includes(type));
      return { outcome: isBadUnit ? "FAIL" : "ERROR", error: faultSummary(end.fault), trace: end.fault.trace };
    }
    case "condition":
    case "interrupted":
      return { outcome: "ERROR", error: "The phase did not run to its end." };
  }
  const error = end.reason || DEFAULT_REASONS[end.kind];
  if (end.kind === "skip") return { outcome: "SKIP", error };
  if (end.kind === "retry" && canRetry) return { outcome: "SKIP", asks: "retry", error };
  if (end.kind === "retry") return { outcome: "FAIL", asks: "stop", error: `No attempts are left. ${error}` };
  const asks = ({ fail: undefined, fail_and_continue: "continue", stop: "stop" } as const)[end.kind];
  return { outcome: "FAIL", asks, error, trace: end.fault?.trace };
}

/** Before its measurements are judged. A PASS here means only that the function ran to its end. */
export function verdictOfEnd(
  end: PhaseEnd,
  interruption: Interruption | undefined,
  failOn: readonly string[],
  canRetry: boolean,
): AttemptVerdict {
  const ended = asEnded(end, failOn, canRetry);
  if (interruption?.outcome !== "ABORTED") return interruption ?? ended;
  // An abort cannot take back a failure that came first.
  if (end.kind === "interrupted" && end.failure !== undefined) {
    return { outcome: "FAIL", error: end.failure || DEFAULT_REASONS.fail };
  }
  return ended.outcome === "FAIL" ? ended : interruption;
}

export interface JudgedAttempt {
  failed: readonly MeasurementResult[];
  stopOnFail: boolean;
  /** The phase used a measurement wrongly, or a transform or check threw. */
  error?: string;
}

export function withMeasurements(
  verdict: AttemptVerdict,
  { failed, stopOnFail, error }: JudgedAttempt,
): AttemptVerdict {
  if (verdict.outcome === "SKIP") return verdict;
  if (verdict.outcome === "PASS" && error) return { outcome: "ERROR", error, stopOnFail };
  if (verdict.outcome === "PASS" && failed.length > 0) {
    return { outcome: "FAIL", error: describeFailures(failed), stopOnFail };
  }
  return stopOnFail ? { ...verdict, stopOnFail } : verdict;
}
