import { plural } from "../../../core/display/plural.ts";
import { Fault, invalidBytes } from "./fault.ts";
import type { Limits } from "./node.ts";
import type { Trace } from "./trace.ts";

/** What lies after the reader's end: nothing given, more of a stream, or bytes outside a field of known length. */
export type Ending = "input" | "stream" | "region";

/** How far a record, array or string had got when a stream ran dry. */
export interface Progress {
  owner: object;
  start: number;
  position: number;
  index: number;
  partial: unknown;
}

/** A cursor over the bytes of one message. */
export class Reader {
  bytes: Buffer;
  position: number;
  end: number;
  limits: Limits;
  ending: Ending = "input";
  /** Inside a bit struct: the next bit, counted from the start of `bytes`. */
  bit = 0;
  lowBitFirst = false;
  depth = 0;
  items = 0;
  trace: Trace | undefined = undefined;
  /** Innermost first. Set while a stream is inside a message, so that no byte is parsed again and again. */
  suspended: Progress[] | undefined = undefined;

  constructor(bytes: Buffer, position: number, limits: Limits) {
    this.bytes = bytes;
    this.position = position;
    this.end = bytes.length;
    this.limits = limits;
  }

  /** Steps over `count` bytes and returns the offset of the first. */
  take(count: number): number {
    const start = this.position;
    if (start + count > this.end) throw this.shortOf(count);
    this.position = start + count;
    return start;
  }

  need(count: number): void {
    if (this.position + count > this.end) throw this.shortOf(count);
  }

  shortOf(count: number): Fault {
    if (this.ending === "region") {
      const left = plural(this.end - this.position, "byte");
      return invalidBytes(`it takes ${plural(count, "byte")}, but the enclosing length leaves ${left}`);
    }
    const fault = new Fault("incomplete_bytes", "the input ends here");
    fault.neededLength = this.position + count;
    return fault;
  }

  /** The bytes up to the end, which must be known. */
  remaining(): number {
    if (this.ending !== "stream") return this.end - this.position;
    throw new Fault("invalid_protocol", "it runs to the end, and a stream has none; give it a length or use framing");
  }

  /** Counts values, since items of no bytes could otherwise fill the memory from a tiny input. */
  spend(count: number): void {
    this.items += count;
    if (this.items > this.limits.maxItems) throw this.tooManyItems();
  }

  /** Takes back the progress that `owner` saved when it last began at this position. */
  resume(owner: object): Progress | undefined {
    const progress = this.suspended?.at(-1);
    if (progress?.owner !== owner || progress.start !== this.position) return undefined;
    this.position = progress.position;
    return this.suspended?.pop();
  }

  private tooManyItems(): Fault {
    return new Fault("too_large", `the message holds more than the limit of ${this.limits.maxItems} items`);
  }
}

export function tooManyBytes(limits: Limits, length: number | bigint): Fault {
  return new Fault("too_large", `${length} bytes are beyond the limit of ${limits.maxBytes}`);
}
