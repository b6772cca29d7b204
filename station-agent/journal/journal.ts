/**
 * The journals of a station, one file an execution:
 *
 *   outgoing/ID.jsonl    to be delivered. The file is born here, so no moment exists at which a verdict has been
 *                        shown and its run is in no queue.
 *   kept/ID.jsonl        delivered, or never meant for a server
 *   attachments/ID/      the bytes of its attachments, each named by its id
 *   reserve              space for ending a run on a full disk
 */
import fs from "node:fs";
import path from "node:path";
import { JiglineError, systemCodeOf } from "../../core/errors/error.ts";
import { recordsOf } from "../../core/run/build-record.ts";
import type { RunEvent } from "../../core/run/events.ts";
import type { StationRecord } from "../../core/run/record.ts";
import type { RunState } from "../../core/run/state.ts";
import { DAY_MS } from "../../core/time-units.ts";
import { type JournalContents, readJournalFile } from "./journal-file.ts";
import { JournalWriter, unwritable } from "./journal-writer.ts";
import { appendEnding, foldJournal, isBeingWritten } from "./recovery.ts";
import { Reserve } from "./reserve.ts";

const EXTENSION = ".jsonl";
const HEADER_GRACE_MS = 10_000;
const SHELVES = ["outgoing", "kept"] as const;
type Shelf = (typeof SHELVES)[number];

/** The ids that this process is writing, whichever `Journal` it writes them through. */
const writing = new Set<string>();

export interface ClosedExecution {
  state: RunState;
  /** Empty if no unit was ever identified. */
  records: StationRecord[];
  /** Its engine died, and this reading closed it. */
  recovered: boolean;
}

export class Journal {
  readonly folder: string;

  /** Creates nothing until an execution starts. */
  constructor(dataFolder: string) {
    this.folder = path.resolve(dataFolder, "station", "journal");
  }

  /** For the engine. Throws `journal_unwritable`, and then leaves no file. */
  create(first: Extract<RunEvent, { type: "run_started" }>, upload: boolean): JournalWriter {
    const id = first.execution_id;
    const file = this.fileOn(upload ? "outgoing" : "kept", id);
    let writer: JournalWriter | undefined;
    try {
      if (!fs.existsSync(path.dirname(file))) fs.mkdirSync(path.dirname(file), { recursive: true });
      const reserve = new Reserve(this.folder);
      reserve.require();
      writer = new JournalWriter(file, this.attachmentFolder(id), reserve, () => writing.delete(id));
      writer.begin(first);
    } catch (cause) {
      void writer?.close().then(() => fs.promises.rm(file).catch(() => {}));
      throw cause instanceof JiglineError ? cause : unwritable(this.folder, cause);
    }
    writing.add(id);
    return writer;
  }

  /** The executions that wait for delivery, oldest first, without those that this process is still running. */
  async outgoing(): Promise<string[]> {
    return (await this.idsOn("outgoing")).filter((id) => !writing.has(id));
  }

  /** Every execution on disk, oldest first. */
  async all(): Promise<string[]> {
    return [...(await this.idsOn("outgoing")), ...(await this.idsOn("kept"))].sort();
  }

  fileOf(id: string): string | undefined {
    return SHELVES.map((shelf) => this.fileOn(shelf, id)).find((file) => fs.existsSync(file));
  }

  /**
   * The records of an execution. This is crash recovery too: a journal whose engine died is closed here, with all
   * that was measured and never as PASS. Undefined while a live process is still writing it.
   * Rejects with `not_found`, `newer_format`, `invalid_journal` or `file_unreadable`.
   */
  async read(id: string): Promise<ClosedExecution | undefined> {
    if (writing.has(id)) return undefined;
    const file = this.fileOf(id);
    if (!file) throw new JiglineError("not_found", `There is no journal of execution ${id} in ${this.folder}.`);
    const contents = await readJournalFile(file);
    if (isBeingWritten(contents) || (await isNewborn(file, contents))) return undefined;
    if (contents.events[0]?.type !== "run_started" && contents.events.length + contents.damagedLines > 0) {
      throw new JiglineError("invalid_journal", `The start of the journal ${file} is damaged.`, { position: { file } });
    }
    const { state, added } = foldJournal(contents);
    // A full disk must not hold the record back: the next reading adds the same ending again.
    if (added.length > 0 && state.slots.length > 0) await appendEnding(file, contents, added).catch(() => {});
    return { state, records: recordsOf(state), recovered: added.length > 0 };
  }

  attachmentFile(executionId: string, attachmentId: string): string {
    return path.join(this.attachmentFolder(executionId), path.basename(attachmentId));
  }

  /** Call it once the server has acknowledged every record and attachment. If a crash undoes it, they are resent. */
  async markDelivered(id: string): Promise<void> {
    await fs.promises.mkdir(path.join(this.folder, "kept"), { recursive: true });
    await fs.promises.rename(this.fileOn("outgoing", id), this.fileOn("kept", id)).catch(unlessMissing);
  }

  /** Removes kept journals, with their attachments, that are older than `days` or not among the newest `runs`. */
  async prune({ days, runs }: { days: number; runs: number }): Promise<number> {
    const ids = (await this.idsOn("kept")).filter((id) => !writing.has(id));
    let removed = 0;
    for (const id of ids) {
      const file = this.fileOn("kept", id);
      const written = await fs.promises.stat(file).catch(unlessMissing);
      if (ids.length - removed <= runs && written && Date.now() - written.mtimeMs < days * DAY_MS) break;
      await fs.promises.rm(this.attachmentFolder(id), { recursive: true, force: true });
      await fs.promises.rm(file, { force: true });
      removed++;
    }
    return removed;
  }

  private fileOn(shelf: Shelf, id: string): string {
    return path.join(this.folder, shelf, path.basename(id) + EXTENSION);
  }

  private attachmentFolder(id: string): string {
    return path.join(this.folder, "attachments", path.basename(id));
  }

  private async idsOn(shelf: Shelf): Promise<string[]> {
    const names = (await fs.promises.readdir(path.join(this.folder, shelf)).catch(unlessMissing)) ?? [];
    return names.flatMap((name) => (name.endsWith(EXTENSION) ? name.slice(0, -EXTENSION.length) : [])).sort();
  }
}

function unlessMissing(error: unknown): undefined {
  if (systemCodeOf(error) !== "ENOENT") throw error;
}

/** Another process may have created the file a moment ago, and be about to write its header. */
async function isNewborn(file: string, { header, events, damagedLines }: JournalContents): Promise<boolean> {
  if (header || events.length + damagedLines > 0) return false;
  return Math.abs(Date.now() - (await fs.promises.stat(file)).mtimeMs) < HEADER_GRACE_MS;
}
