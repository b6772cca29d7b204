import { ByteStore } from "../byte-store.ts";
import { afterSilence } from "../timing.ts";
import { FRAME_TYPES, frameOf, type HartFrame, PREAMBLE } from "./frame.ts";

export interface ParsedFrame extends HartFrame {
  preambles: number;
  /** False if the check byte is wrong. */
  intact: boolean;
}

const LEAST_PREAMBLES = 2;
const TYPE_BITS = 0x07;
const PHYSICAL_LAYER_BITS = 0x18;
const DELIMITERS = new Set<number>(Object.values(FRAME_TYPES));

/** The delimiter, address, expansion bytes, command and byte count. */
function headerSize(delimiter: number): number {
  return (delimiter & 0x80 ? 8 : 4) + ((delimiter >> 5) & 3);
}

/** Finds frames among noise, in bytes that arrive in any pieces. */
export class HartFrameParser {
  readonly #held = new ByteStore();
  #preambles = 0;

  /** A frame, or at least its preamble, has begun. */
  get isBusy(): boolean {
    return this.#preambles > 0;
  }

  push(chunk: Uint8Array): ParsedFrame[] {
    const frames: ParsedFrame[] = [];
    for (const byte of chunk) {
      if (this.#held.length === 0) this.#hunt(byte);
      else if (this.#completes(byte)) frames.push(...this.#finish());
    }
    return frames;
  }

  /** Call when the line has gone quiet. Gives up an unfinished frame, and finds any whole ones that it had swallowed. */
  idle(): ParsedFrame[] {
    const frames: ParsedFrame[] = [];
    while (this.isBusy) frames.push(...this.#rescan(this.#held.take()));
    return frames;
  }

  #hunt(byte: number): void {
    const isDelimiter = DELIMITERS.has(byte & (TYPE_BITS | PHYSICAL_LAYER_BITS));
    if (isDelimiter && this.#preambles >= LEAST_PREAMBLES) this.#held.add(byte);
    else this.#preambles = byte === PREAMBLE ? this.#preambles + 1 : 0;
  }

  #completes(byte: number): boolean {
    this.#held.add(byte);
    const header = headerSize(this.#held.at(0) ?? 0);
    return this.#held.length > header + (this.#held.at(header - 1) ?? 0);
  }

  #finish(): ParsedFrame[] {
    const whole = this.#held.take();
    const frame = {
      ...frameOf(whole),
      preambles: this.#preambles,
      intact: whole.reduce((sum, byte) => sum ^ byte) === 0,
    };
    this.#preambles = 0;
    // A frame that was cut short fills its count with the start of the next.
    return frame.intact ? [frame] : [frame, ...this.#rescan(whole)];
  }

  #rescan(bytes: Buffer): ParsedFrame[] {
    this.#preambles = 0;
    return this.push(bytes.subarray(1));
  }
}

/** A parser that is told `idle` after `gapMs` with no byte. */
export class FrameReceiver {
  readonly #parser = new HartFrameParser();
  #stopTimer = (): void => {};

  constructor(
    private readonly gapMs: number,
    private readonly onFrame: (frame: ParsedFrame) => void,
  ) {}

  get isBusy(): boolean {
    return this.#parser.isBusy;
  }

  push(chunk: Uint8Array): void {
    this.#stopTimer();
    for (const frame of this.#parser.push(chunk)) this.onFrame(frame);
    if (this.isBusy) this.#stopTimer = afterSilence(this.gapMs, () => this.#parser.idle().forEach(this.onFrame));
  }

  reset(): void {
    this.#stopTimer();
    this.#parser.idle();
  }
}
