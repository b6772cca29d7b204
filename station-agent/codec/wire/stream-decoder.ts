import { asFault, Fault } from "./fault.ts";
import { asBuffer, explain } from "./message.ts";
import type { Limits, Node } from "./node.ts";
import { Reader, tooManyBytes } from "./reader.ts";

export interface Framed<Value> {
  value: Value;
  /** The message as it arrived. */
  bytes: Buffer;
}

const LEAST_CAPACITY = 4096;

/**
 * Cuts messages from bytes that arrive in any pieces. It carries on from the field at which the bytes ran out, so the
 * work is linear even when they come one at a time.
 */
export class StreamDecoder<Value> {
  private readonly type: () => Node;
  private readonly limits: Limits;
  /** Only ever appended to, so the bytes of the messages that were handed out stay as they are. */
  private store = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  private neededLength = 1;
  private interrupted: Reader | undefined;

  constructor(type: () => Node, limits: Limits) {
    this.type = type;
    this.limits = limits;
  }

  /** The bytes that belong to no whole message yet. */
  get pending(): Buffer {
    return this.store.subarray(this.start, this.end);
  }

  push(chunk: Uint8Array): void {
    const bytes = asBuffer(chunk);
    if (this.end + bytes.length > this.store.length) {
      const held = this.pending;
      this.store = Buffer.allocUnsafe(Math.max(LEAST_CAPACITY, held.length * 2 + bytes.length));
      this.start = 0;
      this.end = held.copy(this.store);
    }
    this.store.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** The next whole message, if there is one. Invalid bytes throw, and stay until they are skipped. */
  next(): Framed<Value> | undefined {
    if (this.end - this.start < this.neededLength) return undefined;
    const node = this.type();
    const input = this.reader();
    try {
      const value = node.read(input, undefined) as Value;
      if (input.position === 0)
        throw new Fault("invalid_protocol", "it takes no bytes, so a stream would never advance");
      if (input.position > this.limits.maxBytes) throw tooManyBytes(this.limits, input.position);
      this.skip(input.position);
      return { value, bytes: input.bytes.subarray(0, input.position) };
    } catch (error) {
      return this.waitOrThrow(asFault(error, "invalid_bytes"), node, input);
    }
  }

  /** Drops pending bytes: one, to hunt for the next message after a fault, or by default all. */
  skip(count = this.end - this.start): void {
    this.start = Math.min(this.end, this.start + Math.max(0, Math.trunc(count)));
    this.neededLength = 1;
    this.interrupted = undefined;
  }

  /** Call when the input has ended and `next` gives no more. Throws if it ended inside a message. */
  finish(): void {
    if (this.start === this.end) return;
    this.skip(0);
    const node = this.type();
    const input = this.reader();
    try {
      node.read(input, undefined);
    } catch (error) {
      throw explain(asFault(error, "invalid_bytes"), node, input, 0, "stream");
    }
  }

  private reader(): Reader {
    const input = this.interrupted ?? new Reader(this.pending, 0, this.limits);
    if (this.interrupted) {
      input.bytes = this.pending;
      input.end = input.bytes.length;
      input.position = 0;
      input.depth = 0;
    }
    input.ending = "stream";
    return input;
  }

  private waitOrThrow(fault: Fault, node: Node, input: Reader): undefined {
    const incomplete = fault.code === "incomplete_bytes";
    if (!incomplete || fault.neededLength > this.limits.maxBytes) {
      this.skip(0);
      throw explain(incomplete ? tooManyBytes(this.limits, fault.neededLength) : fault, node, input, 0, "stream");
    }
    // Most messages arrive whole, so the first attempt is the quick one that saves nothing.
    if (!input.suspended) Object.assign(input, { suspended: [], items: 0 });
    this.interrupted = input;
    this.neededLength = fault.neededLength;
    return undefined;
  }
}
