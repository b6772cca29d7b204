import { createContext, useContext, useEffect, useEffectEvent } from "react";
import type { Scan } from "../../../core/scanner/wedge.ts";

/** Who is offered a scan or the pedal, first to last. */
const ORDER = ["sheet", "double-scan", "prompt", "identity", "screen"] as const;

/** Each returns true if it dealt with the scan or the press, and false to pass it on. */
export interface KeyHandlers {
  scan?(scan: Scan): boolean;
  pedal?(): boolean;
  /** A character is about to be typed with no field in focus. */
  typing?(): boolean;
}

/** Hands scans and pedal presses to the part of the screen that wants them, wherever the focus is. */
export class KeyRouter {
  readonly #listeners = new Set<{ rank: number; handlers: KeyHandlers }>();

  listen(place: (typeof ORDER)[number], handlers: KeyHandlers): () => void {
    const listener = { rank: ORDER.indexOf(place), handlers };
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  offer(take: (handlers: KeyHandlers) => boolean | undefined): void {
    [...this.#listeners].sort((a, b) => a.rank - b.rank).some(({ handlers }) => take(handlers));
  }
}

export const KeyRouterContext = createContext(new KeyRouter());

export function useKeys(place: (typeof ORDER)[number], handlers: KeyHandlers): void {
  const router = useContext(KeyRouterContext);
  const scan = useEffectEvent((scanned: Scan) => handlers.scan?.(scanned) ?? false);
  const pedal = useEffectEvent(() => handlers.pedal?.() ?? false);
  const typing = useEffectEvent(() => handlers.typing?.() ?? false);
  useEffect(() => router.listen(place, { scan, pedal, typing }), [router, place]);
}
