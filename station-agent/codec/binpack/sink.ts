import { randomUUID } from "node:crypto";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import type { Writable } from "node:stream";
import { JiglineError, messageOf } from "../../../core/errors/error.ts";
import { writeBytes } from "../stream-io.ts";

/** Where a container is written. */
export interface Sink {
  /** For fields whose length is only known once they have been read to the end. */
  spoolFolder: string;
  write(bytes: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/** The stream is the caller's, and stays open. */
function streamSink(stream: Writable): Sink {
  return {
    spoolFolder: os.tmpdir(),
    write: (bytes) => writeBytes(stream, bytes),
    async commit() {},
    async discard() {},
  };
}

/** The file gets its name only once it is whole and synced, so a failure leaves any earlier one as it was. */
async function fileSink(file: string): Promise<Sink> {
  const partial = `${file}.${randomUUID()}.partial`;
  const handle = await fs.open(partial, "wx").catch((cause: unknown) => {
    throw new JiglineError("folder_unwritable", `Cannot write ${file}: ${messageOf(cause)}.`, { cause });
  });
  return {
    spoolFolder: path.dirname(file),
    write: (bytes) => handle.writeFile(bytes),
    async commit() {
      await handle.sync();
      await handle.close();
      await fs.rename(partial, file);
    },
    async discard() {
      await handle.close();
      await fs.rm(partial, { force: true });
    },
  };
}

export async function openSink(target: string | Writable): Promise<Sink> {
  return typeof target === "string" ? fileSink(target) : streamSink(target);
}
