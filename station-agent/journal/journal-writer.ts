import fs from "node:fs";
import path from "node:path";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import type { RunEvent } from "../../core/run/events.ts";
import { JOURNAL_VERSION, type JournalHeader } from "./journal-file.ts";
import type { Reserve } from "./reserve.ts";
import { thisProcess } from "./writer-process.ts";

/** Half of the promised second, which leaves the other half for the disk. */
const SYNC_DELAY_MS = 500;

function syncWith(sync: typeof fs.fsync | typeof fs.fdatasync, descriptor: number): Promise<void> {
  return new Promise((resolve, reject) => sync(descriptor, (error) => (error ? reject(error) : resolve())));
}

/** Makes a new file's name durable. Windows cannot open a folder, and does not need this. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === "win32") return;
  const descriptor = fs.openSync(folder, "r");
  await syncWith(fs.fsync, descriptor).finally(() => fs.closeSync(descriptor));
}

export function unwritable(place: string, cause: unknown): JiglineError {
  return new JiglineError("journal_unwritable", `The journal cannot be written in ${place}: ${messageOf(cause)}`, {
    cause,
    suggestion: "Free some disk space, mend the folder's permissions, or name another folder with --data.",
  });
}

/** The open journal of one execution. Every failure is thrown as `journal_unwritable`. */
export class JournalWriter {
  private readonly descriptor: number;
  private size = 0;
  /** Syncs that are under way. They never reject: their error waits in `failure`. */
  private syncing: Promise<unknown> = Promise.resolve();
  private failure: unknown;
  /** A write has failed, so all that is still to come is the run's ending. */
  private needsReserve = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly file: string,
    private readonly attachmentFolder: string,
    private readonly reserve: Reserve,
    private readonly onClose: () => void,
  ) {
    this.descriptor = fs.openSync(file, "wx");
    // Now, while the phases run, so that the verdict waits for one sync only.
    this.inBackground(syncFolder(path.dirname(file)));
  }

  /** Writes the header with the first event, so that a journal on disk always says what it is of. */
  begin(first: RunEvent): void {
    const header: JournalHeader = { type: "journal", format_version: JOURNAL_VERSION, writer: thisProcess() };
    this.write(`${JSON.stringify(header)}\n${JSON.stringify(first)}\n`);
  }

  /** All of the events or none, in one write. It writes none if an earlier sync failed. */
  append(events: readonly RunEvent[]): void {
    this.throwFailure();
    let text = "";
    for (const event of events) text += `${JSON.stringify(event)}\n`;
    if (text) this.write(text);
  }

  /** The last event, and everything before it, synced. If that fails, the event is taken back. */
  async commit(last: RunEvent): Promise<void> {
    // Attachments must be safe before the line that promises them.
    await this.syncing;
    this.throwFailure();
    const before = this.size;
    this.write(`${JSON.stringify(last)}\n`);
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      await syncWith(fs.fdatasync, this.descriptor);
    } catch (cause) {
      this.truncate(before);
      throw this.failed(this.file, cause);
    }
  }

  saveAttachment(id: string, data: Uint8Array): void {
    let descriptor: number | undefined;
    try {
      fs.mkdirSync(this.attachmentFolder, { recursive: true });
      descriptor = fs.openSync(path.join(this.attachmentFolder, id), "wx");
      fs.writeFileSync(descriptor, data);
    } catch (cause) {
      if (descriptor !== undefined) fs.closeSync(descriptor);
      throw this.failed(this.attachmentFolder, cause);
    }
    this.inBackground(syncWith(fs.fdatasync, descriptor).finally(() => fs.closeSync(descriptor)));
    this.inBackground(syncFolder(this.attachmentFolder));
    this.inBackground(syncFolder(path.dirname(this.attachmentFolder)));
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await this.syncing;
    try {
      fs.closeSync(this.descriptor);
    } catch {
      // Whatever a failed close could say, the sync before it has said.
    }
    this.onClose();
  }

  private write(text: string): void {
    const bytes = Buffer.from(text);
    if (this.needsReserve) this.reserve.release();
    try {
      for (let done = 0; done < bytes.length; ) {
        done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, this.size + done);
      }
    } catch (cause) {
      this.truncate(this.size);
      throw this.failed(this.file, cause);
    }
    this.size += bytes.length;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.inBackground(syncWith(fs.fdatasync, this.descriptor));
    }, SYNC_DELAY_MS);
  }

  private truncate(size: number): void {
    this.size = size;
    try {
      fs.ftruncateSync(this.descriptor, size);
    } catch {
      // The next write goes over what is left, and a reader skips the rest.
    }
  }

  private inBackground(sync: Promise<void>): void {
    const settled = sync.catch((cause: unknown) => {
      this.failure ??= cause;
    });
    this.syncing = this.syncing.then(() => settled);
  }

  /** Once only, so that the verdict which reports the failure can still be tried. */
  private throwFailure(): void {
    const cause = this.failure;
    this.failure = undefined;
    if (cause !== undefined) throw this.failed(this.file, cause);
  }

  private failed(place: string, cause: unknown): JiglineError {
    this.needsReserve = true;
    return unwritable(place, cause);
  }
}
