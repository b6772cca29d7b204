import { faultOf } from "./describe-error.ts";
import { EarlyExit } from "./phase-result.ts";
import { currentScope, currentSignal } from "./scope.ts";
import { type Duration, milliseconds, pause } from "./time.ts";

/** A class, or a class name. An error from a plug comes from another process, so it is matched by name. */
export type ErrorType = string | (abstract new (...args: never[]) => Error);

export interface RetryOptions {
  /** With the first. Default 3. */
  attempts?: number;
  /** Between attempts. Default none. */
  delay?: Duration;
  /** Multiplies the delay after each attempt. Default 1. */
  backoff?: number;
  /** The errors that are worth another attempt. Default: all. */
  on?: readonly ErrorType[] | ((error: unknown) => boolean);
}

/** The function inside a wrapper, whose parameters show which plugs a wrapped phase needs. */
export const WRAPPED = Symbol.for("jigline.wrapped");

/** Calls `action` until it does not throw. The last attempt's error is thrown on. */
export async function retry<T>(action: (attempt: number) => T, options: RetryOptions = {}): Promise<Awaited<T>> {
  const { attempts = 3, delay = 0, backoff = 1, on } = options;
  if (!(attempts >= 1)) throw new RangeError(`attempts must be 1 or more, and is ${attempts}.`);
  const delayMs = milliseconds(delay);
  for (let attempt = 1; ; attempt++) {
    try {
      return await action(attempt);
    } catch (error) {
      if (attempt >= attempts || error instanceof EarlyExit || currentSignal().aborted || !matches(error, on))
        throw error;
      const message = `Attempt ${attempt} of ${attempts} failed: ${faultOf(error).message}`;
      currentScope().link?.report({ type: "log", level: "WARNING", message });
    }
    await pause(milliseconds(delayMs * backoff ** (attempt - 1)));
  }
}

/** Wraps a function or a method so that every call of it is retried. */
export function retrying<This, Args extends unknown[], T>(
  action: (this: This, ...args: Args) => T,
  options: RetryOptions = {},
): (this: This, ...args: Args) => Promise<Awaited<T>> {
  function wrapper(this: This, ...args: Args): Promise<Awaited<T>> {
    return retry(() => action.apply(this, args), options);
  }
  return Object.assign(wrapper, { [WRAPPED]: action });
}

function matches(error: unknown, on: RetryOptions["on"]): boolean {
  if (on === undefined || typeof on === "function") return on?.(error) ?? true;
  const { types } = faultOf(error);
  return on.some((type) => types.includes(typeof type === "string" ? type : type.name));
}
