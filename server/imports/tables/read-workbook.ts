import { once } from "node:events";
import { Worker } from "node:worker_threads";
import zlib from "node:zlib";
import { LIMITS } from "../../../core/api/limits.ts";
import { JiglineError, messageOf, systemCodeOf } from "../../../core/errors/error.ts";
import { packagePath } from "../../../procedure/package-path.ts";
import type { SheetText } from "./workbook-worker.ts";

const HEAP_MB = 1024;
const LONGEST_SECONDS = 120;
const ZIP_ENTRY = Buffer.from("PK\x03\x04", "latin1");
const MOST_ZIP_ENTRIES = 10_000;

function tooLarge(name: string, limit: string): JiglineError {
  return new JiglineError("too_large", `${name} is too large: it ${limit}.`, {
    suggestion: "Split it, or save it as CSV.",
  });
}

/** Bytes that are not deflated count as nothing, since they cannot grow. */
async function inflatedSize(bytes: Buffer, most: number): Promise<number> {
  let size = 0;
  try {
    for await (const chunk of zlib.createInflateRaw().end(bytes)) {
      size += chunk.length;
      if (size > most) break;
    }
  } catch {
    // What it gave before the fault has been counted.
  }
  return size;
}

/** The thread's limit does not cover unpacked bytes, and the sizes that a zip file declares may be false. */
async function checkUnpackedSize(bytes: Buffer, name: string): Promise<void> {
  let room = LIMITS.importBytes;
  let entries = 0;
  for (let at = bytes.indexOf(ZIP_ENTRY); at !== -1 && at + 30 < bytes.length; at = bytes.indexOf(ZIP_ENTRY, at + 1)) {
    const content = at + 30 + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
    room -= await inflatedSize(bytes.subarray(content), room);
    if (room < 0 || ++entries > MOST_ZIP_ENTRIES)
      throw tooLarge(name, `unpacks to more than ${LIMITS.importBytes / 2 ** 20} MiB`);
  }
}

/** The visible sheets that hold anything. */
export async function readWorkbook(bytes: Buffer, name: string): Promise<SheetText[]> {
  await checkUnpackedSize(bytes, name);
  const worker = new Worker(packagePath("dist/workbook-worker.js"), {
    workerData: bytes,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    execArgv: [],
  });
  try {
    const [sheets] = await once(worker, "message", { signal: AbortSignal.timeout(LONGEST_SECONDS * 1000) });
    return sheets;
  } catch (cause) {
    const code = systemCodeOf(cause);
    if (code === "ERR_WORKER_OUT_OF_MEMORY") throw tooLarge(name, `needs more than ${HEAP_MB} MB of memory`);
    if (code === "ABORT_ERR") throw tooLarge(name, `takes more than ${LONGEST_SECONDS} seconds to read`);
    if (code?.endsWith("MODULE_NOT_FOUND")) throw cause;
    throw new JiglineError("invalid_file", `${name} cannot be read as a workbook: ${messageOf(cause)}.`, {
      suggestion: "Save it again as xlsx or CSV, with no password.",
    });
  } finally {
    await worker.terminate();
  }
}
