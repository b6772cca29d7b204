import { ByteStore } from "../byte-store.ts";
import { byteByByte, type FrameDecoder, FrameFault, tooLong } from "../framing/framing.ts";
import { withoutTerminator } from "../framing/line.ts";

export interface ScpiMessage {
  /** Without its terminator, and with only the header of each block. */
  text: string;
  blocks: Buffer[];
}

export interface ReaderOptions {
  terminator: Buffer;
  maxLength: number;
  /** False for an instrument that sends nothing after a block. */
  blockTerminator: boolean;
}

const HASH = 0x23;
const QUOTE = 0x22;
const BEFORE_A_BLOCK = Buffer.from(" ,;");

const digitOf = (byte: number): number | undefined => (byte >= 0x30 && byte <= 0x39 ? byte - 0x30 : undefined);

const mayPrecedeBlock = (byte: number | undefined): boolean => byte === undefined || BEFORE_A_BLOCK.includes(byte);

/** Cuts a stream into messages. A block is read by its count, so a terminator among its data is just data. */
class MessageReader {
  readonly #text = new ByteStore();
  readonly #block = new ByteStore();
  #blocks: Buffer[] = [];
  #size = 0;
  #fault: FrameFault | undefined;
  #state: "text" | "quoted" | "hash" | "length" | "block" = "text";
  #digitsLeft = 0;
  #bytesLeft = 0;

  constructor(private readonly options: ReaderOptions) {}

  /** A fault is given as soon as it is known, since a message that is too long may never end. */
  step(byte: number): ScpiMessage | FrameFault | undefined {
    const wasLost = this.#fault !== undefined;
    const ended = this.#take(byte);
    return wasLost ? undefined : (ended ?? this.#fault);
  }

  #take(byte: number): ScpiMessage | FrameFault | undefined {
    if (this.#state === "block") return this.#blockByte(byte);
    const before = this.#text.at(this.#text.length - 1);
    this.#text.add(byte);
    this.#count(1);
    if (this.#text.endsWith(this.options.terminator)) return this.#finish(true);
    // Of a message that is already lost, only what may be the start of its terminator is kept.
    if (this.#fault) this.#text.keepLast(this.options.terminator.length);
    const digit = digitOf(byte);
    if (digit !== undefined && this.#state === "hash") return this.#beginHeader(digit);
    if (digit !== undefined && this.#state === "length") return this.#lengthDigit(digit);
    if (byte === QUOTE) this.#state = this.#state === "quoted" ? "text" : "quoted";
    else if (this.#state !== "quoted") this.#state = byte === HASH && mayPrecedeBlock(before) ? "hash" : "text";
    return undefined;
  }

  #beginHeader(digits: number): undefined {
    if (digits === 0) this.#fault ??= new FrameFault("a #0 block has no length, so its end cannot be found");
    this.#state = digits === 0 ? "text" : "length";
    [this.#digitsLeft, this.#bytesLeft] = [digits, 0];
  }

  #lengthDigit(digit: number): ScpiMessage | FrameFault | undefined {
    this.#bytesLeft = this.#bytesLeft * 10 + digit;
    if (--this.#digitsLeft > 0) return undefined;
    this.#count(this.#bytesLeft);
    this.#state = "block";
    return this.#bytesLeft === 0 ? this.#endBlock() : undefined;
  }

  #blockByte(byte: number): ScpiMessage | FrameFault | undefined {
    if (!this.#fault) this.#block.add(byte);
    return --this.#bytesLeft === 0 ? this.#endBlock() : undefined;
  }

  #endBlock(): ScpiMessage | FrameFault | undefined {
    if (!this.#fault) this.#blocks.push(this.#block.take());
    this.#state = "text";
    return this.options.blockTerminator ? undefined : this.#finish(false);
  }

  #count(bytes: number): void {
    this.#size += bytes;
    if (this.#size > this.options.maxLength) this.#fault ??= tooLong(this.options.maxLength);
  }

  #finish(isTerminated: boolean): ScpiMessage | FrameFault {
    const line = this.#text.take();
    const text = (isTerminated ? withoutTerminator(line, this.options.terminator) : line).toString("latin1");
    const message = this.#fault ?? { text, blocks: this.#blocks };
    [this.#blocks, this.#size, this.#fault, this.#state] = [[], 0, undefined, "text"];
    return message;
  }
}

export function scpiDecoder(options: ReaderOptions): FrameDecoder<ScpiMessage> {
  const reader = new MessageReader(options);
  return byteByByte((byte) => reader.step(byte));
}
