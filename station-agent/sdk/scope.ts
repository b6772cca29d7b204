import { AsyncLocalStorage } from "node:async_hooks";
import { setMaxListeners } from "node:events";
import { onAbort } from "../workers/abort.ts";
import type { EngineLink } from "./engine-link.ts";

/** What running code inherits from its caller, so that a sleep or a plug call is cancelled without being told how. */
export interface Scope {
  /** A phase that never waits needs no signal, and making one costs as much as the rest of its context. */
  readonly cancel: { readonly signal: AbortSignal };
  /** Absent outside a phase or a plug. */
  readonly link?: EngineLink;
  readonly step?: OpenStep;
}

export interface OpenStep {
  id: number;
}

const storage = new AsyncLocalStorage<Scope>();
const OUTSIDE: Scope = { cancel: new AbortController() };

export function currentScope(): Scope {
  return storage.getStore() ?? OUTSIDE;
}

export function withScope<T>(changes: Partial<Scope>, work: () => T): T {
  const { cancel, link, step } = currentScope();
  return storage.run(Object.assign({ cancel, link, step }, changes), work);
}

/** Aborted when the phase, task, plug call or race that the caller is part of is cancelled. */
export function currentSignal(): AbortSignal {
  const { signal } = currentScope().cancel;
  setMaxListeners(0, signal);
  return signal;
}

/** Runs `work` so that `cancel` stops it, as does whatever stops the caller. */
export async function cancellable<T>(cancel: AbortController, work: (signal: AbortSignal) => T): Promise<Awaited<T>> {
  const outer = currentSignal();
  const forget = onAbort(outer, () => cancel.abort(outer.reason));
  try {
    return await withScope({ cancel }, () => work(currentSignal()));
  } finally {
    forget();
  }
}
