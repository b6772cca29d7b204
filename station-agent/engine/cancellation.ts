import type { EventOf } from "../../core/run/events.ts";

export type SkipReason = Exclude<EventOf<"phase_skipped">["reason"], "run_if">;

/** Like an AbortController, but a listener costs the same with 10,000 phases waiting as with one. */
export class Cancellation {
  /** Why the phases that it holds back are not run. The first reason stands. */
  reason: SkipReason | undefined;
  private readonly listeners = new Set<(reason: SkipReason) => void>();
  /** Ends its tie to its parent. */
  readonly detach: () => void;

  constructor(parent?: Cancellation) {
    this.detach = parent?.on((reason) => this.cancel(reason)) ?? (() => {});
  }

  cancel(reason: SkipReason): void {
    if (this.reason) return;
    this.reason = reason;
    for (const listener of this.listeners) listener(reason);
    this.listeners.clear();
  }

  /** Calls at once if it is already cancelled. Returns the function that stops listening. */
  on(listener: (reason: SkipReason) => void): () => void {
    if (this.reason) listener(this.reason);
    else this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

/** Beyond this, Node's timers fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function startTimer(ms: number, onExpiry: () => void): NodeJS.Timeout {
  return setTimeout(onExpiry, Math.min(ms, LONGEST_TIMER_MS));
}

/** Always lets the event loop turn, so that endless retries cannot shut out an abort. */
export function pause(ms: number, until: Cancellation): Promise<void> {
  if (ms <= 0 || until.reason) return new Promise((resolve) => setImmediate(resolve));
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      stopListening();
      resolve();
    };
    const timer = startTimer(ms, end);
    const stopListening = until.on(end);
  });
}

/** Gives `work` a signal that is aborted by `cancellation`, or after `limitMs`. */
export async function withSignal<Result>(
  cancellation: Cancellation,
  limitMs: number | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const stopListening = cancellation.on(() => controller.abort());
  const timer = limitMs === undefined ? undefined : startTimer(limitMs, () => controller.abort());
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    stopListening();
  }
}
