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

/** Calls `listener` once `signal` is aborted, at once if it already is. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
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
