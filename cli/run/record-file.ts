import fs from "node:fs";
import path from "node:path";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import type { StationRecord } from "../../core/run/record.ts";

/** Refuses before a unit is tested, and not after. */
export function assertWritable(file: string, flag: string): void {
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder");
    if (!existing) fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.accessSync(existing ? file : path.dirname(file), fs.constants.W_OK);
  } catch (cause) {
    throw new JiglineError("invalid_argument", `${flag} cannot write ${file}: ${messageOf(cause)}`, {
      argument: flag,
      suggestion: "Name a file in a folder that you may write to.",
    });
  }
}

/** A JSON array, written a unit at a time so that memory stays flat. The file appears whole or not at all. */
export class RecordFile {
  private readonly draft: string;
  private descriptor: number | undefined;
  private separator = "[\n";

  constructor(private readonly file: string) {
    assertWritable(file, "--record");
    // A device, a pipe or a link must be written through, not replaced.
    const isReplaceable = fs.lstatSync(file, { throwIfNoEntry: false })?.isFile() ?? true;
    this.draft = isReplaceable ? `${file}.${process.pid}.part` : file;
  }

  add(records: readonly StationRecord[]): void {
    for (const record of records) {
      this.write(this.separator + JSON.stringify(record));
      this.separator = ",\n";
    }
  }

  close(): void {
    fs.closeSync(this.write(this.descriptor === undefined ? "[]\n" : "\n]\n"));
    if (this.draft !== this.file) fs.renameSync(this.draft, this.file);
  }

  private write(text: string): number {
    this.descriptor ??= fs.openSync(this.draft, "w");
    fs.writeFileSync(this.descriptor, text);
    return this.descriptor;
  }
}
