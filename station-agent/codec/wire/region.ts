import { plural } from "../../../core/display/plural.ts";
import { invalidBytes } from "./fault.ts";
import { type Length, readByteLength } from "./lengths.ts";
import { type Node, type Scope, wholeBytes } from "./node.ts";
import type { Writer } from "./writer.ts";

/** Content that fills a known number of bytes exactly. Inside, "the end" is the end of those bytes. */
export function regionNode(length: Length, content: Node): Node {
  const { read, write } = wholeBytes(content);
  return {
    label: content.label,
    show: content.show,
    size: length.fixed,
    read(input, scope) {
      const count = readByteLength(length, input, scope);
      input.need(count);
      const { end, ending } = input;
      input.end = input.position + count;
      input.ending = "region";
      const value = read(input, scope);
      const unused = input.end - input.position;
      if (unused > 0)
        throw invalidBytes(`its length is ${plural(count, "byte")}, but its content takes ${count - unused}`);
      input.end = end;
      input.ending = ending;
      return value;
    },
    write(output, value, scope) {
      const { position: start, closedAt } = output;
      output.closedAt = -1;
      const written = write(output, value, scope);
      output.requireNothingAfterClose();
      output.closedAt = closedAt;
      writeLengthBefore(start, length, output, scope);
      if (length.open) output.close();
      return written;
    },
  };
}

/** A varint's size depends on its value, so the content is written first and then moved up. */
function writeLengthBefore(start: number, length: Length, output: Writer, scope: Scope | undefined): void {
  const end = output.position;
  length.write(output, end - start, "byte", scope);
  if (!length.prefixed) return;
  const prefix = Buffer.from(output.bytes.subarray(end, output.position));
  output.bytes.copyWithin(start + prefix.length, start, end);
  output.bytes.set(prefix, start);
}

/** Present only where bytes are left, as with a field that a later revision of a device added. */
export function trailingNode(content: Node): Node {
  const { read, write } = wholeBytes(content);
  return {
    label: content.label,
    show: content.show,
    read: (input, scope) => (input.remaining() > 0 ? read(input, scope) : undefined),
    write(output, value, scope) {
      if (value === undefined || value === null) return output.close();
      output.requireOpen();
      return write(output, value, scope);
    },
  };
}
