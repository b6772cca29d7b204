import { definitionError, expected, invalidBytes, invalidValue, quote } from "./fault.ts";
import { type Length, readByteLength } from "./lengths.ts";
import type { Node } from "./node.ts";
import { type Reader, tooManyBytes } from "./reader.ts";
import type { Writer } from "./writer.ts";

const ALIASES = new Map<string, BufferEncoding>([
  ["utf-8", "utf8"],
  ["iso-8859-1", "latin1"],
  ["binary", "latin1"],
  ...["utf-16", "utf16", "utf-16le", "ucs2", "ucs-2"].map((name) => [name, "utf16le"] as const),
]);
/** Up to this length, ASCII is quicker to handle here than through the runtime. */
const SHORT_TEXT = 32;

export function encodingNamed(name = "utf8"): BufferEncoding {
  const encoding = ALIASES.get(name.toLowerCase()) ?? name.toLowerCase();
  if (Buffer.isEncoding(encoding)) return encoding;
  throw definitionError(`There is no text encoding "${name}".`, "Use utf8, ascii, latin1, utf16le, hex or base64.");
}

const keepsAscii = (encoding: BufferEncoding) => encoding === "utf8" || encoding === "ascii" || encoding === "latin1";

function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 0x7f) return false;
  return true;
}

/** Node replaces what an encoding cannot hold, so the result is turned back and compared. */
export function encodeText(text: string, encoding: BufferEncoding): Buffer {
  const bytes = Buffer.from(text, encoding);
  if (bytes.toString(encoding) === (encoding === "hex" ? text.toLowerCase() : text)) return bytes;
  throw invalidValue(`${quote(text)} cannot be written as ${encoding}`);
}

export function decodeText(bytes: Buffer, start: number, end: number, encoding: BufferEncoding): string {
  const text = bytes.toString(encoding, start, end);
  if (encoding === "latin1" || (encoding === "utf8" && !text.includes("\ufffd"))) return text;
  if (Buffer.from(text, encoding).compare(bytes, start, end) === 0) return text;
  throw invalidBytes(`the bytes are not ${encoding} text; describe them as latin1 or as bytes`);
}

function checkedText(value: unknown): string {
  if (typeof value !== "string") throw expected("a string", value);
  return value;
}

function appendAscii(output: Writer, text: string): void {
  const at = output.take(text.length);
  const { bytes } = output;
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
}

/** The length is in bytes. */
export function textNode(length: Length, encoding: BufferEncoding): Node {
  const asciiIsItself = keepsAscii(encoding);
  return {
    label: "string",
    size: length.fixed,
    read(input, scope) {
      const start = input.take(readByteLength(length, input, scope));
      return decodeText(input.bytes, start, input.position, encoding);
    },
    write(output, value, scope) {
      const text = checkedText(value);
      const bytes =
        asciiIsItself && text.length <= SHORT_TEXT && isAscii(text) ? undefined : encodeText(text, encoding);
      length.write(output, (bytes ?? text).length, "byte", scope);
      if (bytes) output.append(bytes);
      else appendAscii(output, text);
      if (length.open) output.close();
    },
  };
}

/** Filled up to `size` bytes with a character, which decoding strips. */
export function paddedTextNode(size: number, pad: string, encoding: BufferEncoding): Node {
  const filler = Buffer.from(pad, encoding);
  if (pad.length !== 1 || filler.length === 0) throw definitionError("A string's pad must be one character.");
  return {
    label: "string",
    size,
    read(input) {
      const start = input.take(size);
      const text = decodeText(input.bytes, start, input.position, encoding);
      let end = text.length;
      while (text[end - 1] === pad) end--;
      return text.slice(0, end);
    },
    write(output, value) {
      const bytes = encodeText(checkedText(value), encoding);
      const spare = size - bytes.length;
      if (spare < 0) throw invalidValue(`expected at most ${size} bytes, got ${bytes.length}`);
      if (spare % filler.length !== 0) throw invalidValue(`${quote(pad)} cannot fill the ${spare} bytes that are left`);
      output.append(bytes);
      output.append(Buffer.alloc(spare, filler));
    },
  };
}

export function zeroTerminatedNode(encoding: BufferEncoding): Node {
  const unit = encoding === "utf16le" ? 2 : 1;
  const node: Node = {
    label: "cstring",
    read(input) {
      const start = input.position;
      const end = findTerminator(input, node, unit);
      input.position = end + unit;
      return decodeText(input.bytes, start, end, encoding);
    },
    write(output, value) {
      const text = checkedText(value);
      const bytes = encodeText(text, encoding);
      if (unit === 2 ? text.includes("\0") : bytes.includes(0)) throw expected("a string with no zero in it", value);
      output.append(bytes);
      output.fill(0, unit);
    },
  };
  return node;
}

function findTerminator(input: Reader, owner: Node, unit: number): number {
  const { bytes, position: start, end } = input;
  if (input.suspended) input.resume(owner);
  let at = input.position;
  for (; at + unit <= end; at += unit) if (bytes[at] === 0 && bytes[at + unit - 1] === 0) return at;
  if (at - start > input.limits.maxBytes) throw tooManyBytes(input.limits, at - start);
  input.suspended?.push({ owner, start, position: at, index: 0, partial: undefined });
  input.position = at;
  throw input.shortOf(unit);
}
