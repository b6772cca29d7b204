import { characterOf, controlCharacterOf, type Keystroke, type ScannerLayout } from "./layouts.ts";
import { EOT, GS, isControlCharacter, RS } from "./separators.ts";

export interface WedgeSettings {
  /** Text such as `*`, or a chord such as `Ctrl+Q`. */
  prefix?: string | undefined;
  /** The same, or `none` for a scanner that ends a scan with no key at all. Enter and Tab always end one. */
  suffix?: string | undefined;
  layout: ScannerLayout;
  /** Keys that typically come closer together than this are a scanner's, not a person's. */
  max_gap_ms: number;
  min_length: number;
}

export interface Scan {
  /** Without the prefix and suffix. */
  text: string;
  /** The median time between its keys. */
  gapMs: number;
  endedBy: "enter" | "tab" | "suffix" | "silence";
}

export interface KeyResult {
  /** The key is the scanner's, and must reach neither the page nor the browser. */
  swallow: boolean;
  /** This key may be the first of a scan: what it is about to change may have to be undone. */
  began?: boolean;
  scan?: Scan;
}

/** More than any barcode holds. */
const MAX_LENGTH = 8192;
/** A wireless scanner can stall in mid-scan. Cutting there would turn the tail into another serial number. */
const STALL_MS = 1000;
const PAUSE_IN_GAPS = 4;
const ENDINGS: Record<string, Scan["endedBy"]> = { Enter: "enter", Tab: "tab", "\r": "enter", "\n": "enter" };
const SEPARATORS = [GS, RS, EOT, "\x1c", "\x1f"];

/** Tells a keyboard-wedge scanner's keys from a person's, and joins them into scans. */
export class WedgeReader {
  readonly #settings: WedgeSettings;
  readonly #prefix: string;
  readonly #suffix: string;
  #text = "";
  #gaps: number[] = [];
  #lastAt = Number.NEGATIVE_INFINITY;
  #endedAt = Number.NEGATIVE_INFINITY;
  #altDigits = "";

  constructor(settings: WedgeSettings) {
    this.#settings = settings;
    this.#prefix = framingText(settings.prefix);
    this.#suffix = settings.suffix === "none" ? "" : framingText(settings.suffix);
  }

  /** How long after the last key `silence` should be called. */
  get pauseMs(): number {
    return this.#settings.max_gap_ms * PAUSE_IN_GAPS;
  }

  /** True while keys are arriving faster than a person types. */
  isBusy(now: number): boolean {
    return this.#text.length > 0 && now - this.#lastAt <= (this.#isScan() ? STALL_MS : this.#settings.max_gap_ms);
  }

  press(stroke: Keystroke): KeyResult {
    if (stroke.at - this.#lastAt > (this.#isScan() ? STALL_MS : this.pauseMs)) this.#clear();
    const digit = stroke.altKey && !stroke.ctrlKey ? altCodeDigit(stroke, this.#text !== "") : undefined;
    if (digit !== undefined) return this.#addAltDigit(digit, stroke.at);
    this.releaseAlt(stroke.at);

    // Windows reports AltGr as Ctrl and Alt together.
    const isChord = stroke.ctrlKey && !stroke.altKey && !stroke.altGraph;
    const character = isChord ? controlCharacterOf(stroke) : characterOf(stroke, this.#settings.layout);
    const ending = ENDINGS[character ?? stroke.key];
    if (ending) return this.#end(ending, stroke.at);
    if (character === undefined) return { swallow: false };
    if (isChord && !this.#expects(character)) return { swallow: this.#justEnded(stroke.at) };
    return this.#add(character, stroke.at);
  }

  /** Completes a character typed as Alt and its number, such as Alt+029. */
  releaseAlt(at: number): KeyResult {
    if (this.#altDigits === "") return { swallow: false };
    const character = String.fromCharCode(Number(this.#altDigits));
    this.#altDigits = "";
    const ending = ENDINGS[character];
    return { ...(ending ? this.#end(ending, at) : this.#add(character, at)), swallow: true };
  }

  /** Ends the scan of a scanner that has no suffix. */
  silence(): Scan | undefined {
    return this.#settings.suffix === "none" && this.#isScan() ? this.#finish("silence", this.#lastAt) : undefined;
  }

  #addAltDigit(digit: string, at: number): KeyResult {
    const began = this.#text === "" && this.#altDigits === "";
    this.#altDigits = (this.#altDigits + digit).slice(-4);
    this.#lastAt = at;
    return { swallow: true, began };
  }

  #add(character: string, at: number): KeyResult {
    const began = this.#text === "";
    if (!began) this.#gaps.push(at - this.#lastAt);
    this.#text += character;
    this.#lastAt = at;
    if (this.#text.length > MAX_LENGTH) this.#clear();
    if (this.#suffix && this.#text.endsWith(this.#suffix) && this.#isScan()) {
      return { swallow: true, scan: this.#finish("suffix", at) };
    }
    return { swallow: isControlCharacter(character), began };
  }

  #end(endedBy: Scan["endedBy"], at: number): KeyResult {
    if (this.#isScan()) return { swallow: true, scan: this.#finish(endedBy, at) };
    // A code too short to count, or the second half of CR LF, must still press nothing.
    const swallow = this.isBusy(at) || this.#justEnded(at);
    this.#clear();
    return { swallow };
  }

  #finish(endedBy: Scan["endedBy"], at: number): Scan {
    const start = this.#text.startsWith(this.#prefix) ? this.#prefix.length : 0;
    const end = this.#text.length - (endedBy === "suffix" ? this.#suffix.length : 0);
    const scan = { text: this.#text.slice(start, end), gapMs: this.#medianGap(), endedBy };
    this.#clear();
    this.#endedAt = at;
    return scan;
  }

  #isScan(): boolean {
    // No person types a control character first, so such a prefix frames a scan at any speed.
    if (isControlCharacter(this.#prefix) && this.#text.startsWith(this.#prefix)) return true;
    return this.#text.length >= this.#settings.min_length && this.#medianGap() <= this.#settings.max_gap_ms;
  }

  /** Other chords are the person's own, such as Ctrl+A. */
  #expects(control: string): boolean {
    if (control === this.#prefix || control === GS) return true;
    return this.#text !== "" && (control === this.#suffix || SEPARATORS.includes(control));
  }

  #justEnded(at: number): boolean {
    return at - this.#endedAt <= this.pauseMs;
  }

  #medianGap(): number {
    return this.#gaps.toSorted((a, b) => a - b)[Math.floor(this.#gaps.length / 2)] ?? Number.POSITIVE_INFINITY;
  }

  #clear(): void {
    this.#text = "";
    this.#gaps = [];
    this.#altDigits = "";
  }
}

function framingText(setting = ""): string {
  if (/^(enter|tab)$/i.test(setting)) return "";
  const key = /^ctrl\+(.)$/i.exec(setting)?.[1];
  return (key && controlCharacterOf({ key, code: "" })) || setting;
}

/** Alt with a digit of the top row switches browser tabs, so it counts only inside a scan. */
function altCodeDigit({ code }: Keystroke, insideScan: boolean): string | undefined {
  return (insideScan ? /^(?:Numpad|Digit)(\d)$/ : /^Numpad(\d)$/).exec(code)?.[1];
}
