import { Buffer } from "node:buffer";
import { JiglineError } from "../../../core/errors/error.ts";
import { CodecError } from "./codec-error.ts";
import { type DumpRow, dumpRows, formatDump } from "./dump.ts";
import { asFault, type Fault, quote } from "./fault.ts";
import type { Limits, Node, Scope } from "./node.ts";
import { type Ending, Reader, tooManyBytes } from "./reader.ts";
import { Trace } from "./trace.ts";
import { Writer } from "./writer.ts";

/** An error shows this many fields, which keeps it readable whatever the size of the message. */
const ROWS_IN_AN_ERROR = 24;
/** A writer that has grown beyond this is dropped, so that one huge message does not hold its memory for good. */
const LARGEST_SPARE_WRITER = 64 * 1024;

export function asBuffer(bytes: Uint8Array): Buffer {
  if (bytes instanceof Buffer) return bytes;
  if (ArrayBuffer.isView(bytes)) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  throw new JiglineError("invalid_argument", `Expected a Buffer or Uint8Array to decode, got ${quote(bytes)}.`);
}

/** Decodes one message, and leaves `input.position` after it. */
export function readMessage(node: Node, input: Reader, scope?: Scope): unknown {
  const start = input.position;
  try {
    const value = input.trace ? input.trace.read(undefined, node, input, scope) : node.read(input, scope);
    if (input.position - start > input.limits.maxBytes) throw tooManyBytes(input.limits, input.position - start);
    return value;
  } catch (error) {
    throw explain(asFault(error, "invalid_bytes"), node, input, start, "input", scope);
  }
}

/** Decodes a failed message again, this time noting each field, so that good messages pay nothing for the dump. */
export function explain(fault: Fault, node: Node, failed: Reader, start: number, ending: Ending, scope?: Scope) {
  const input = new Reader(failed.bytes, start, failed.limits);
  const trace = new Trace(ROWS_IN_AN_ERROR);
  input.ending = ending;
  input.trace = trace;
  let reached: number;
  try {
    trace.read(undefined, node, input, scope);
    reached = input.position;
  } catch {
    reached = fault.code === "incomplete_bytes" ? input.end : input.position;
  }
  const innermost = trace.current;
  const offset = innermost ? Math.floor(innermost.start / (innermost.node.bits === undefined ? 1 : 8)) : start;
  const spans = trace.spans.slice(-ROWS_IN_AN_ERROR);
  const rows = dumpRows(spans, input.bytes, reached).map(shortened);
  return new CodecError(fault, { offset, length: input.bytes.length, dump: formatDump(rows, fault.reason) });
}

function shortened(row: DumpRow): DumpRow {
  const cut = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length)}…` : text);
  return { ...row, bytes: cut(row.bytes, 93), value: cut(row.value, 80) };
}

export interface Inspection<Value> {
  value: Value;
  /** The bytes that the message took. */
  size: number;
  rows: DumpRow[];
}

export function inspectMessage(node: Node, bytes: Buffer, limits: Limits): Inspection<unknown> {
  const input = new Reader(bytes, 0, limits);
  const trace = new Trace();
  input.trace = trace;
  const value = readMessage(node, input);
  return { value, size: input.position, rows: dumpRows(trace.spans, bytes) };
}

let spareWriter: Writer | undefined;

export function writeMessage(node: Node, value: unknown, limits: Limits, json = false, scope?: Scope): Buffer {
  // Taken rather than shared, because a custom type may encode another message in the middle of this one.
  const output = spareWriter ?? new Writer();
  spareWriter = undefined;
  output.reset(limits, json);
  try {
    node.write(output, value, scope);
    return output.result();
  } catch (error) {
    throw new CodecError(asFault(error, "invalid_value"));
  } finally {
    if (output.bytes.length <= LARGEST_SPARE_WRITER) spareWriter = output;
  }
}
