import { plainFault } from "../workers/fault.ts";
import { isPlainObject } from "../workers/packing.ts";
import type { Fault, PhaseEnd } from "../workers/protocol.ts";
import { faultOf, textOf } from "./describe-error.ts";

/** What a phase function may return, beside nothing and a plain object. */
export const PhaseResult = {
  CONTINUE: "continue",
  FAIL_AND_CONTINUE: "fail_and_continue",
  STOP: "stop",
  SKIP: "skip",
  REPEAT: "repeat",
  RETRY: "retry",
} as const;
export type PhaseResult = (typeof PhaseResult)[keyof typeof PhaseResult];

export type Decision = Extract<PhaseEnd, { reason: string }>;

/** Thrown to leave a phase or a step early. `retry` lets it through. */
export class EarlyExit extends Error {
  override readonly name = "EarlyExit";
}

export class PhaseExit extends EarlyExit {
  constructor(readonly decision: Decision) {
    super(decision.reason);
  }
}

/** Worst first. A decision that the function swallowed still stands, unless something worse follows it. */
const SEVERITY: PhaseEnd["kind"][] = ["crashed", "error", "stop", "fail", "fail_and_continue", "retry", "skip"];

export function worse(earlier: PhaseEnd | undefined, later: PhaseEnd): PhaseEnd {
  return earlier && rank(earlier) <= rank(later) ? earlier : later;
}

function rank({ kind }: PhaseEnd): number {
  return SEVERITY.includes(kind) ? SEVERITY.indexOf(kind) : SEVERITY.length;
}

export function endOfReturn(value: unknown): PhaseEnd {
  const reason = `The phase returned "${typeof value === "string" ? value : ""}".`;
  if (value === undefined || value === null || value === "continue") return { kind: "continue" };
  if (isPlainObject(value)) return { kind: "continue", result: value };
  if (value === "repeat" || value === "retry") return { kind: "retry", reason };
  if (value === "fail_and_continue" || value === "stop" || value === "skip") return { kind: value, reason };
  const cure = "Return nothing, a plain object or a PhaseResult; to fail the unit, call phase.fail().";
  return { kind: "error", fault: plainFault("TypeError", `The phase returned ${shown(value)}. ${cure}`) };
}

export function endOfCondition(value: unknown): PhaseEnd {
  if (typeof value === "boolean") return { kind: "condition", holds: value };
  return { kind: "error", fault: plainFault("TypeError", `run_if returned ${shown(value)}. Return true or false.`) };
}

export function endOfThrow(error: unknown): PhaseEnd {
  if (error instanceof PhaseExit) return error.decision;
  const fault = faultOf(error);
  if (!fault.types.includes("AssertionError")) return { kind: "error", fault };
  return { kind: "fail", reason: assertionReason(fault), fault };
}

/** Node words a bare `assert(x)` from the source file, and cannot find that inside a bundle. */
function assertionReason({ message, trace }: Fault): string {
  if (message.trim() && !/^(false|null|undefined|0|''|NaN) == true$/.test(message)) return message.trim();
  const place = trace.match(/([^\\/]+:\d+):\d+\)?$/m)?.[1];
  return place ? `The assertion at ${place} failed.` : "An assertion failed.";
}

function shown(value: unknown): string {
  return (typeof value === "string" ? JSON.stringify(value) : textOf(value)).slice(0, 200);
}
