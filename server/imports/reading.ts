import type { ImportProblem } from "../../core/api/imports.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { isJiglineError } from "../../core/errors/error.ts";
import type { RecordAttachment, RunRecord } from "../../core/run/record.ts";

const MOST_WARNINGS = 50;

export interface AttachedFile extends RecordAttachment {
  bytes: Buffer;
}

/** A run that a file holds. */
export interface Candidate {
  /** Its place in a spreadsheet. */
  line?: number;
  /** With the procedure, this gives a run with no id its own, the same at every import. */
  identity: string[];
  /** As the file names it. */
  procedure?: { id?: string; name?: string };
  partName?: string;
  record: Omit<RunRecord, "procedure_id">;
  files?: AttachedFile[];
}

/** What has come of reading one file. */
export class Reading {
  readonly candidates: Candidate[] = [];
  readonly problems: ImportProblem[] = [];
  private readonly warned = new Map<string, { text: string; count: number }>();

  /** Warnings of one `kind` are given once, with their number. */
  warn(text: string, kind = text): void {
    const earlier = this.warned.get(kind);
    this.warned.set(kind, {
      text: earlier?.text ?? text,
      count: (earlier?.count ?? 0) + (earlier?.text === text ? 0 : 1),
    });
  }

  get warnings(): string[] {
    const all = [...this.warned.values()].map(({ text, count }) =>
      count > 1 ? `${text} (${count - 1} more like it.)` : text,
    );
    return all.length > MOST_WARNINGS
      ? [...all.slice(0, MOST_WARNINGS), `${all.length - MOST_WARNINGS} more warnings.`]
      : all;
  }

  /** Notes a fault in one run, and goes on. An ambiguity is thrown, since it puts every other run in doubt too. */
  attempt<Result>(place: Omit<ImportProblem, "message">, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!isJiglineError(error) || error.code === "ambiguous_file") throw error;
      this.problems.push({ ...place, line: error.position?.line ?? place.line, message: describeError(error) });
      return undefined;
    }
  }
}
