import { createHash, type Hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { readStored, unlessDamaged } from "../../procedure/stored-file.ts";
import type { Journal } from "../journal/journal.ts";
import { outboxPack, type PackedExecution, packReceipt } from "./pack-format.ts";

export interface PackSummary {
  file: string;
  bytes: number;
  runs: number;
  attachments: number;
  sha256: string;
  /** What could not be packed. It stays on the station. */
  problems: string[];
}

type Progress = (done: number, total: number, label: string) => void;

async function* hashed(hash: Hash, pieces: AsyncIterable<Buffer | string>): AsyncGenerator<Buffer | string> {
  for await (const piece of pieces) {
    hash.update(piece);
    yield piece;
  }
}

/** Undefined for an execution that is still running, or that made no run. */
async function readExecution(journal: Journal, id: string, problems: string[]): Promise<PackedExecution | undefined> {
  const closed = await journal.read(id).catch((error) => void problems.push(messageOf(error)));
  if (!closed?.records.length) return undefined;
  // The runs of several slots may share an attachment.
  const named = new Map(closed.records.flatMap((record) => record.attachments).map((each) => [each.id, each]));
  const attachments = [...named.values()].flatMap((attachment) => {
    if (attachment.url !== undefined) return [];
    const size = fs.statSync(journal.attachmentFile(id, attachment.id), { throwIfNoEntry: false })?.size;
    if (size === undefined)
      problems.push(`The attachment ${attachment.name} of ${closed.records[0]?.serial_number} is missing.`);
    return size === undefined ? [] : [{ id: attachment.id, size }];
  });
  return { id, records: closed.records, attachments };
}

/** A station that has never queued a run has no server, so all that it has kept is undelivered too. */
export async function undeliveredExecutions(journal: Journal): Promise<string[]> {
  return fs.existsSync(path.join(journal.folder, "outgoing")) ? journal.outgoing() : journal.all();
}

/** The runs stay where they are: only a receipt takes them out of the outbox. */
export async function writePack(
  journal: Journal,
  ids: string[],
  file: string,
  progress: Progress,
): Promise<PackSummary> {
  const problems: string[] = [];
  const files: string[] = [];
  let runs = 0;
  async function* lines(): AsyncGenerator<string> {
    for (const [index, id] of ids.entries()) {
      progress(index, ids.length, "runs");
      const execution = await readExecution(journal, id, problems);
      if (!execution) continue;
      runs += execution.records.length;
      files.push(...execution.attachments.map((attachment) => journal.attachmentFile(id, attachment.id)));
      yield `${JSON.stringify(execution)}\n`;
    }
  }
  async function* attachmentBytes(): AsyncGenerator<Buffer> {
    for (const [index, attachment] of files.entries()) {
      progress(index, files.length, "attachments");
      yield* fs.createReadStream(attachment);
    }
  }
  const hash = createHash("sha256");
  const writer = await outboxPack.create(file);
  await writer.setStream("executions", hashed(hash, lines()));
  await writer.setStream("attachments", hashed(hash, attachmentBytes()));
  const sha256 = hash.digest("hex");
  await writer.set("sha256", sha256);
  await writer.close();
  return { file, bytes: fs.statSync(file).size, runs, attachments: files.length, sha256, problems };
}

/** Takes what a server has acknowledged out of the outbox. Resolves to the number of executions. */
export async function acceptReceipt(journal: Journal, file: string): Promise<number> {
  const receipt = await readStored(file, packReceipt).catch(unlessDamaged);
  if (!receipt) {
    const suggestion = "Give the .receipt file that jigline import wrote beside the outbox file.";
    throw new JiglineError("invalid_file", `${file} is missing, or is not a receipt.`, { suggestion });
  }
  const outgoing = new Set(await journal.outgoing());
  const delivered = receipt.delivered.filter((id) => outgoing.has(id));
  for (const id of delivered) await journal.markDelivered(id);
  return delivered.length;
}
