import fs from "node:fs";
import { JiglineError } from "../../core/errors/error.ts";
import { UUID } from "../../core/uuid.ts";
import { Journal } from "./journal.ts";

/** Enough for the header and the run ids of a thousand slots. */
const HEAD_BYTES = 256 * 1024;

async function headOf(file: string): Promise<Buffer> {
  const handle = await fs.promises.open(file);
  const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(HEAD_BYTES)).finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

async function holdingRun(journal: Journal, runId: string): Promise<string | undefined> {
  for (const id of (await journal.all()).toReversed()) {
    const file = journal.fileOf(id);
    if (file && (await headOf(file)).includes(`"run_id":"${runId}"`)) return file;
  }
  return undefined;
}

async function latestOf(journal: Journal): Promise<string> {
  const file = journal.fileOf((await journal.all()).at(-1) ?? "");
  if (file) return file;
  throw new JiglineError("not_found", `There is no journal in ${journal.folder}.`, {
    suggestion: "Run a procedure first, or name the data folder with --data.",
  });
}

/** `wanted` is a file, a data folder, or the id of a run or an execution. Without it, the latest journal is meant. */
export async function findJournalFile(dataFolder: string, wanted: string | undefined): Promise<string> {
  const journal = new Journal(dataFolder);
  if (wanted === undefined) return latestOf(journal);
  if (fs.existsSync(wanted)) return fs.statSync(wanted).isDirectory() ? latestOf(new Journal(wanted)) : wanted;
  const id = wanted.toLowerCase();
  const file = UUID.test(id) && (journal.fileOf(id) ?? (await holdingRun(journal, id)));
  if (file) return file;
  throw new JiglineError("not_found", `"${wanted}" is no file, and no run in ${journal.folder} has it as its id.`, {
    argument: "JOURNAL",
    suggestion: "Leave it out to replay the latest run.",
  });
}
