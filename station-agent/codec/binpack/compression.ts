/// <reference path="./seek-bzip.d.ts" />
import { inflateSync } from "node:zlib";
import Bunzip from "seek-bzip";
import { systemCodeOf } from "../../../core/errors/error.ts";
import { beyondLimit } from "./layout.ts";

/** No zlib stream begins so, which lets one field type read both. */
export const isBzip2 = (bytes: Buffer): boolean => bytes.toString("latin1", 0, 3) === "BZh";

/** Stops as soon as the output passes `limit`. */
export function inflated(bytes: Buffer, limit: number, subject: string): Buffer {
  const tooLarge = () => beyondLimit(`Once inflated, ${subject}`, limit);
  if (isBzip2(bytes)) return bunzipped(bytes, limit, tooLarge);
  try {
    return inflateSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw systemCodeOf(error) === "ERR_BUFFER_TOO_LARGE" ? tooLarge() : error;
  }
}

function bunzipped(bytes: Buffer, limit: number, tooLarge: () => Error): Buffer {
  let read = 0;
  let written = 0;
  let output = Buffer.allocUnsafe(Math.min(limit, 64 * 1024));
  function readByte(): number {
    // Left to itself, the library reads zeros beyond the end, and takes a cut stream for a whole one.
    if (read >= bytes.length) throw new Error("the bz2 data is cut short");
    return bytes[read++] as number;
  }
  function readInto(target: Buffer, offset: number, length: number): number {
    for (let index = 0; index < length; index++) target[offset + index] = readByte();
    return length;
  }
  function writeByte(byte: number): void {
    if (written === limit) throw tooLarge();
    if (written === output.length) output = Buffer.concat([output], Math.min(limit, written * 2));
    output[written++] = byte;
  }
  const input = { readByte, read: readInto };
  // Parallel compressors join several streams.
  while (read < bytes.length) Bunzip.decode(input, { writeByte }, false);
  return output.subarray(0, written);
}
