import type { JiglineError } from "../../core/errors/error.ts";

/** For work that cannot be interrupted, such as esbuild's: it is left to end by itself. */
export function abandonedOnAbort<Result>(signal: AbortSignal, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason));
    work.then(resolve, reject);
  });
}

/** Gives `work` a signal that is aborted with the outer one, or with `overrun` once the time is up. */
export async function withTimeLimit<Result>(
  { seconds, signal: outer, overrun }: { seconds: number; signal: AbortSignal; overrun: JiglineError },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  outer.throwIfAborted();
  const limit = new AbortController();
  const follow = (): void => limit.abort(outer.reason);
  const timer = setTimeout(() => limit.abort(overrun), seconds * 1000);
  outer.addEventListener("abort", follow);
  try {
    return await work(limit.signal);
  } finally {
    clearTimeout(timer);
    outer.removeEventListener("abort", follow);
  }
}
