import { DURATION_RULE, parseDuration } from "../../core/format/duration.ts";
import { DeviceError, misuse } from "./device-error.ts";

/** Milliseconds, or text such as `600ms` or `1m30s`. */
export type Duration = number | string;

export interface CallOptions {
  /** In place of the configured one. */
  timeout?: Duration;
  signal?: AbortSignal;
}

/** Node fires a longer timer at once. */
const LONGEST_MS = 2 ** 31 - 1;

export function timeoutOf(timeout: Duration | null | undefined, configuredMs: number): number {
  const ms = parseDuration(timeout ?? configuredMs);
  if (ms !== undefined && ms <= LONGEST_MS) return ms;
  throw misuse(`${String(timeout)} is not a time-out.`, `Give ${DURATION_RULE}.`);
}

/**
 * Calls `expire` after `ms`, but only once the bytes that came meanwhile have been read: a process that was held up
 * runs its timers first, and would blame the device. Returns the function that calls it off.
 */
export function afterSilence(ms: number, expire: () => void): () => void {
  let grace: NodeJS.Immediate | undefined;
  const timer = setTimeout(() => {
    grace = setImmediate(expire);
  }, ms);
  return () => {
    clearTimeout(timer);
    clearImmediate(grace);
  };
}

/** Runs `work` with a signal that aborts when any of `signals` does, or when `work` itself calls `abort`. */
export async function following<T>(
  signals: readonly (AbortSignal | undefined)[],
  work: (signal: AbortSignal, abort: (reason: unknown) => void) => Promise<T>,
): Promise<T> {
  for (const signal of signals) signal?.throwIfAborted();
  const cancel = new AbortController();
  const relay = (event: Event): void => cancel.abort((event.target as AbortSignal).reason);
  for (const signal of signals) signal?.addEventListener("abort", relay);
  try {
    return await work(cancel.signal, (reason) => cancel.abort(reason));
  } finally {
    for (const signal of signals) signal?.removeEventListener("abort", relay);
  }
}

/** Aborts the signal that `work` gets with `late()` after `ms`. */
export function within<T>(
  ms: number,
  outer: AbortSignal | undefined,
  late: () => Error,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return following([outer], (signal, abort) => work(signal).finally(afterSilence(ms, () => abort(late()))));
}

/** The `late` of `within`: `what` is the start of a sentence, such as "COM3 did not answer". */
export function timedOut(what: string, ms: number, suggestion?: string): () => DeviceError {
  return () => new DeviceError("device_timeout", `${what} within ${ms} ms.`, { suggestion });
}

/** For work that takes no signal: it goes on, but is no longer waited for. */
export function abandonable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    signal.addEventListener("abort", giveUp);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", giveUp));
    if (signal.aborted) giveUp();
  });
}

export async function pause(ms: number, signal = new AbortController().signal): Promise<void> {
  signal.throwIfAborted();
  if (ms <= 0) return;
  let timer: NodeJS.Timeout | undefined;
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.ceil(ms));
  });
  await abandonable(elapsed, signal).finally(() => clearTimeout(timer));
}

/** True if `work` succeeds within `ms`. For clean-up, which must neither hang nor throw. */
export function succeedsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
  const waiting = within(ms, undefined, timedOut("It did not end", ms), (signal) => abandonable(work, signal));
  return waiting.then(
    () => true,
    () => false,
  );
}
