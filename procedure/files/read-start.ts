import fs from "node:fs";
import { JiglineError } from "../../core/errors/error.ts";
import { unreadable } from "./read-bytes.ts";

/** The first bytes of a file of any size, by which to tell what it is. */
export async function readStart(file: string, length: number): Promise<Buffer> {
  try {
    if (!(await fs.promises.stat(file)).isFile()) throw new JiglineError("file_unreadable", `${file} is not a file.`);
    const handle = await fs.promises.open(file);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, 0).finally(() => handle.close());
    return buffer.subarray(0, bytesRead);
  } catch (cause) {
    throw cause instanceof JiglineError ? cause : unreadable(file, cause);
  }
}
