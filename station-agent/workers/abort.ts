/**
 * The reason of a signal whose caller has merely lost interest, as the loser of a race has. A plug that is slow to
 * answer such a call is not hung, so its host is spared unless `stop` aborts too.
 */
export class Withdrawal extends Error {
  constructor(readonly stop: AbortSignal) {
    super("The call was cancelled.");
    this.name = "AbortError";
  }
}

/** The part of an `AbortSignal` that stopping a worker needs. */
export interface StopSignal {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void, options: { once: true }): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** A controller that is its own signal. Making Node's `AbortSignal` costs as much as the rest of a quick phase. */
export class Stopper implements StopSignal {
  aborted = false;
  private listeners: (() => void)[] = [];

  abort(): void {
    this.aborted = true;
    for (const listener of this.listeners.splice(0)) listener();
  }

  addEventListener(_type: "abort", listener: () => void): void {
    this.listeners.push(listener);
  }

  removeEventListener(_type: "abort", listener: () => void): void {
    this.listeners = this.listeners.filter((other) => other !== listener);
  }
}

/** Calls `listener` once `signal` is aborted, at once if it already is. Returns the function that stops listening. */
export function onAbort(signal: StopSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  else signal?.addEventListener("abort", listener, { once: true });
  return () => signal?.removeEventListener("abort", listener);
}

/** Settles as `work` does, or rejects as soon as `signal` is aborted. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, () => reject(signal.reason));
    work.then(resolve, reject).finally(stopListening);
  });
}
