import { DURATION_RULE, parseDuration } from "../../core/format/duration.ts";
import { onAbort, untilAborted } from "../workers/abort.ts";
import { cancellable, currentScope, currentSignal } from "./scope.ts";

/** Milliseconds, or text such as `500ms` or `1m30s`. */
export type Duration = number | string;

/** A shorter countdown would only flicker. */
const SHOWN_FROM_MS = 1000;
/** Node fires a longer timer at once. */
const LONGEST_MS = 2 ** 31 - 1;

export class TimeoutError extends Error {
  override readonly name = "TimeoutError";
}

export function milliseconds(duration: Duration): number {
  const ms = typeof duration === "number" ? duration : parseDuration(duration);
  if (ms !== undefined && ms >= 0 && ms <= LONGEST_MS) return ms;
  throw new RangeError(`${duration} is not a duration of up to 24 days. Give ${DURATION_RULE}.`);
}

/** Waits, and rejects as soon as the caller is cancelled. */
export async function pause(ms: number): Promise<void> {
  const signal = currentSignal();
  await new Promise<void>((resolve, reject) => {
    let forget: (() => void) | undefined;
    const timer = setTimeout(() => {
      forget?.();
      resolve();
    }, ms);
    forget = onAbort(signal, () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}

/** Waits, and ends early if the phase is stopped. With a label, or from one second, the operator sees a countdown. */
export async function sleep(duration: Duration, label?: string): Promise<void> {
  const ms = milliseconds(duration);
  const link = label !== undefined || ms >= SHOWN_FROM_MS ? currentScope().link : undefined;
  const countdown = { type: "countdown", label: String(label ?? "Waiting") } as const;
  link?.report({ ...countdown, duration_ms: ms });
  try {
    await pause(ms);
  } finally {
    link?.report({ ...countdown, duration_ms: null });
  }
}

/** Gives the result of `work`, or cancels it and throws `TimeoutError`. A result that comes late does not count. */
export async function deadline<T>(limit: Duration, work: (signal: AbortSignal) => T): Promise<Awaited<T>> {
  const ms = milliseconds(limit);
  const late = new TimeoutError(`The deadline of ${ms} ms passed.`);
  const cancel = new AbortController();
  const timer = setTimeout(() => cancel.abort(late), ms);
  const started = performance.now();
  try {
    const result = await untilAborted(cancellable(cancel, work), cancel.signal);
    // Blocking code keeps the timer from firing.
    if (performance.now() - started > ms) throw late;
    return result;
  } finally {
    clearTimeout(timer);
  }
}
