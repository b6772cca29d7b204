import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { JiglineError } from "../../core/errors/error.ts";
import { readStart } from "../../procedure/files/read-start.ts";
import { parseJson } from "../../procedure/stored-file.ts";
import type { Journal } from "../journal/journal.ts";
import { outboxPack, PACK_HEADER, type PackedExecution, packedExecution } from "./pack-format.ts";

type Reader = Awaited<ReturnType<typeof outboxPack.open>>;

export async function isPack(file: string): Promise<boolean> {
  return (await readStart(file, PACK_HEADER.length + 2)).toString("latin1") === `\xff${PACK_HEADER}\xff`;
}

function damaged(file: string, why: string): JiglineError {
  return new JiglineError("invalid_container", `${file} is damaged: ${why}.`, {
    suggestion: "Export it again on the station, whose outbox still holds the runs.",
  });
}

async function* executionsIn(reader: Reader, file: string): AsyncGenerator<PackedExecution> {
  for await (const line of readline.createInterface({ input: reader.stream("executions"), crlfDelay: Infinity })) {
    const execution = packedExecution.safeParse(parseJson(line)).data;
    if (!execution) throw damaged(file, "a run cannot be read");
    yield execution;
  }
}

/** Resolves to the number of runs. */
async function verify(reader: Reader, file: string): Promise<number> {
  await reader.verify();
  const hash = createHash("sha256");
  for (const field of ["executions", "attachments"] as const) {
    for await (const chunk of reader.stream(field)) hash.update(chunk);
  }
  if (hash.digest("hex") !== (await reader.get("sha256"))) throw damaged(file, "it does not match its checksum");
  let [runs, bytes] = [0, 0];
  for await (const { records, attachments } of executionsIn(reader, file)) {
    runs += records.length;
    for (const { size } of attachments) bytes += size;
  }
  if (bytes !== (await reader.storedSize("attachments"))) throw damaged(file, "its attachments do not add up");
  return runs;
}

/** Gives a stream's bytes in runs of the lengths asked for. */
function cutter(stream: AsyncIterable<Buffer>): (size: number) => AsyncGenerator<Buffer> {
  const chunks = stream[Symbol.asyncIterator]();
  let held: Buffer = Buffer.alloc(0);
  return async function* (size) {
    for (let left = size; left > 0; ) {
      if (held.length === 0) held = (await chunks.next()).value;
      const piece = held.subarray(0, left);
      held = held.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  };
}

/**
 * Checks the whole file, and only then gives its executions one by one. While one is in hand, its attachments are
 * where `scratch` keeps them.
 */
export async function* readPack(
  file: string,
  scratch: Journal,
): AsyncGenerator<PackedExecution & { runsInPack: number }> {
  const reader = await outboxPack.open(file);
  try {
    const runsInPack = await verify(reader, file);
    const nextBytes = cutter(reader.stream("attachments"));
    for await (const execution of executionsIn(reader, file)) {
      const folder = path.dirname(scratch.attachmentFile(execution.id, "any"));
      await fs.promises.mkdir(folder, { recursive: true });
      for (const { id, size } of execution.attachments)
        await fs.promises.writeFile(scratch.attachmentFile(execution.id, id), nextBytes(size));
      yield { ...execution, runsInPack };
      await fs.promises.rm(folder, { recursive: true });
    }
  } finally {
    await reader.close();
  }
}
