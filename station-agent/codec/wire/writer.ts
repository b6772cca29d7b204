// Imported because the global is a getter, which shows in profiles.
import { Buffer } from "node:buffer";
import { invalidValue, type PathStep } from "./fault.ts";
import { DEFAULT_LIMITS, type Limits, type Node } from "./node.ts";
import { tooManyBytes } from "./reader.ts";

/** The test values of a field, or a function that gives them, such as a generator. */
export type TestValues<Value = unknown> = readonly Value[] | (() => Iterable<Value>);

/** Follows an encoding from field to field. */
export interface Survey {
  path: PathStep[];
  /** Called for a field that is computed or has test values. */
  found(node: Node, values?: TestValues): void;
}

const INITIAL_BYTES = 1024;
/** Below this, a loop is quicker than a call into the runtime. */
const SHORT_COPY = 64;

/** A growing buffer for one message. */
export class Writer {
  bytes = Buffer.allocUnsafeSlow(INITIAL_BYTES);
  view = new DataView(this.bytes.buffer);
  position = 0;
  limits: Limits = DEFAULT_LIMITS;
  /** Inside a bit struct: the next bit, counted from the start of `bytes`. */
  bit = 0;
  lowBitFirst = false;
  depth = 0;
  /** Values are as JSON holds them: bytes as hex, and big or non-finite numbers as strings. */
  json = false;
  /** The bytes are written only to be counted, so the length that they will be given is not yet known. */
  measuring = false;
  /** Where a field that runs to the end stopped; -1 for none. Later bytes would be read back as part of it. */
  closedAt = -1;
  survey: Survey | undefined = undefined;

  reset(limits: Limits, json: boolean): void {
    this.position = 0;
    this.limits = limits;
    this.depth = 0;
    this.json = json;
    this.measuring = false;
    this.closedAt = -1;
  }

  /** Makes room for `count` bytes and returns the offset of the first. Read `bytes` and `view` only afterwards. */
  take(count: number): number {
    const start = this.position;
    if (start + count > this.bytes.length) this.grow(start + count);
    this.position = start + count;
    return start;
  }

  byte(value: number): void {
    const at = this.take(1);
    this.bytes[at] = value;
  }

  append(bytes: Uint8Array): void {
    const at = this.take(bytes.length);
    this.bytes.set(bytes, at);
  }

  fill(value: number, count: number): void {
    const at = this.take(count);
    this.bytes.fill(value, at, at + count);
  }

  close(): void {
    if (this.closedAt < 0) this.closedAt = this.position;
  }

  requireOpen(): void {
    if (this.closedAt >= 0) throw invalidValue("it cannot be sent while an earlier trailing field is left out");
  }

  requireNothingAfterClose(): void {
    if (this.closedAt < 0 || this.closedAt === this.position) return;
    throw invalidValue("bytes follow a field that runs to the end, or a trailing field that was left out");
  }

  /** A copy of the finished message. */
  result(): Buffer {
    const { bytes, position } = this;
    this.requireNothingAfterClose();
    if (position > this.limits.maxBytes) throw tooManyBytes(this.limits, position);
    const message = Buffer.allocUnsafe(position);
    if (position > SHORT_COPY) bytes.copy(message, 0, 0, position);
    else for (let at = 0; at < position; at++) message[at] = bytes[at] as number;
    return message;
  }

  private grow(length: number): void {
    if (length > this.limits.maxBytes) throw tooManyBytes(this.limits, length);
    const larger = Buffer.allocUnsafeSlow(Math.max(length, Math.min(this.bytes.length * 2, this.limits.maxBytes)));
    this.bytes.copy(larger, 0, 0, this.position);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
