import { isMap } from "../../../core/format/json.ts";
import { expected } from "./fault.ts";
import { bytesOfHex } from "./hex.ts";
import { type Length, readByteLength } from "./lengths.ts";
import type { Node } from "./node.ts";

const isByte = (item: unknown): boolean => Number.isInteger(item) && (item as number) >= 0 && (item as number) <= 255;

export function checkedBytes(value: unknown, json: boolean): Uint8Array {
  if (value instanceof Uint8Array) return value;
  const list = isMap(value) && value.type === "Buffer" ? value.data : value;
  if (Array.isArray(list) && Array.from(list).every(isByte)) return Uint8Array.from(list);
  const parsed = json && typeof value === "string" ? bytesOfHex(value) : undefined;
  if (parsed) return parsed;
  throw expected(`${json ? "a hex string" : "a Buffer, a Uint8Array"} or an array of numbers from 0 to 255`, value);
}

export function bytesNode(length: Length): Node {
  return {
    label: "bytes",
    size: length.fixed,
    read(input, scope) {
      const start = input.take(readByteLength(length, input, scope));
      // A copy, because drivers fill their receive buffer again.
      const copy = Buffer.allocUnsafe(input.position - start);
      input.bytes.copy(copy, 0, start, input.position);
      return copy;
    },
    write(output, value, scope) {
      const bytes = checkedBytes(value, output.json);
      length.write(output, bytes.length, "byte", scope);
      output.append(bytes);
      if (length.open) output.close();
    },
  };
}
