import type fc from "fast-check";
import { isJiglineError } from "../../core/errors/error.ts";

export type Answer = "accepted" | "refused";

export interface Target<Input = unknown> {
  inputs: fc.Arbitrary<Input>;
  /** Throws on a finding. */
  check(input: Input): Answer | Promise<Answer>;
  close?(): Promise<unknown>;
}

export const REFUSED = Symbol("refused");

/** A refusal is a `JiglineError` that names a cause. Any other error is a finding. */
export function refusal(error: unknown): typeof REFUSED {
  if (isJiglineError(error) && error.code !== "internal") return REFUSED;
  throw error;
}

export function orRefused<Value>(work: () => Value): Value | typeof REFUSED {
  try {
    return work();
  } catch (error) {
    return refusal(error);
  }
}

export const answerOf = (result: unknown): Answer => (result === REFUSED ? "refused" : "accepted");
