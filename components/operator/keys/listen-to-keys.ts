import type { ScreenSettings } from "../../../core/live/settings.ts";
import { type KeyResult, WedgeReader } from "../../../core/scanner/wedge.ts";
import { isTextField, snapshotOf, type TextField } from "./edit-field.ts";
import type { KeyRouter } from "./use-keys.ts";

/** A pedal's contact can close twice in one press. */
const PEDAL_BOUNCE_MS = 350;

type KeySettings = Pick<ScreenSettings, "scanner" | "pedal_key">;

/**
 * Listens to the whole window, because a touch moves the focus. A scan is known for one only at its end, so its keys
 * are let through, and what they typed is then undone. Returns the function that stops listening.
 */
export function listenToKeys(screen: HTMLElement, settings: KeySettings, router: KeyRouter): () => void {
  const reader = new WedgeReader(settings.scanner);
  const undo = new Map<TextField, () => void>();
  let silenceTimer: number | undefined;
  let pedalAt = Number.NEGATIVE_INFINITY;
  let heldSpace = false;

  function deliver({ scan }: Partial<KeyResult>): void {
    if (!scan) return;
    for (const restore of undo.values()) restore();
    undo.clear();
    router.offer((handlers) => handlers.scan?.(scan));
  }

  function isPedal(event: KeyboardEvent): boolean {
    if (event.key !== settings.pedal_key || reader.isBusy(event.timeStamp)) return false;
    // A pedal that sends a key with a use of its own must leave that use alone.
    const isOrdinaryKey = event.key.length === 1 || event.key === "Enter";
    return !isOrdinaryKey || !(isTextField(event.target) || event.target instanceof HTMLButtonElement);
  }

  function pressPedal(event: KeyboardEvent): void {
    swallow(event);
    if (!event.repeat && event.timeStamp - pedalAt > PEDAL_BOUNCE_MS) router.offer((handlers) => handlers.pedal?.());
    pedalAt = event.timeStamp;
  }

  function onKeyDown(event: KeyboardEvent): void {
    // The dashboard around a remote view has fields of its own.
    if (isTextField(event.target) && !screen.contains(event.target)) return;
    if (event.repeat) {
      if (event.key === "Enter" || event.key === settings.pedal_key) swallow(event);
      return;
    }
    const { key, code, shiftKey, ctrlKey, altKey, timeStamp: at } = event;
    const wasBusy = reader.isBusy(at);
    const wasPedal = isPedal(event);
    const result = reader.press({
      key,
      code,
      shiftKey,
      ctrlKey,
      altKey,
      altGraph: event.getModifierState("AltGraph"),
      at,
    });
    if (result.began) undo.clear();
    const isCharacter = /^\S$/.test(key) && !ctrlKey && !altKey && !event.metaKey && !wasPedal;
    if (isCharacter && !isTextField(event.target)) router.offer((handlers) => handlers.typing?.());
    const field = document.activeElement;
    if (isTextField(field) && !undo.has(field)) undo.set(field, snapshotOf(field));

    // A space inside a scan would press the button that has the focus.
    heldSpace = key === " " && wasBusy && !isTextField(event.target);
    if (result.swallow || heldSpace) swallow(event);
    else if (wasPedal) pressPedal(event);
    deliver(result);
    clearTimeout(silenceTimer);
    silenceTimer = window.setTimeout(() => deliver({ scan: reader.silence() }), reader.pauseMs);
  }

  function onKeyUp(event: KeyboardEvent): void {
    if (event.key === " " && heldSpace) swallow(event);
    if (event.key !== "Alt") return;
    const result = reader.releaseAlt(event.timeStamp);
    if (result.swallow) swallow(event);
    deliver(result);
  }

  const stop = new AbortController();
  window.addEventListener("keydown", onKeyDown, { capture: true, signal: stop.signal });
  window.addEventListener("keyup", onKeyUp, { capture: true, signal: stop.signal });
  return () => {
    stop.abort();
    clearTimeout(silenceTimer);
  };
}

function swallow(event: KeyboardEvent): void {
  event.preventDefault();
  event.stopPropagation();
}
