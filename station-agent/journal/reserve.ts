import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { systemCodeOf } from "../../core/errors/error.ts";

/** Room for the teardown and the verdict of every slot, once a full disk has cut their runs short. */
const RESERVE_BYTES = 256 * 1024;

/** Disk space that is set aside, so that the verdict which reports a full disk can itself be written. */
export class Reserve {
  private readonly file: string;

  constructor(journalFolder: string) {
    this.file = path.join(journalFolder, "reserve");
  }

  /** Throws if the disk has no room for it. */
  require(): void {
    if (fs.statSync(this.file, { throwIfNoEntry: false })?.size === RESERVE_BYTES) return;
    try {
      // Zeros would take no space on a file system that compresses.
      fs.writeFileSync(this.file, randomBytes(RESERVE_BYTES));
    } catch (error) {
      this.release();
      if (["ENOSPC", "EDQUOT"].includes(systemCodeOf(error) ?? "")) throw error;
    }
  }

  release(): void {
    try {
      fs.rmSync(this.file, { force: true });
    } catch {
      // The write that wanted the room says what is wrong with the disk.
    }
  }
}
