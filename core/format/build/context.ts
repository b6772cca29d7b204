import type { Path, Problems } from "../problems.ts";
import type { CodeRef } from "../procedure.ts";
import type { ColumnType } from "../schema/for-each-schema.ts";

export interface TableRequest {
  file: string;
  encoding?: string;
  delimiter?: string;
  decimal?: "." | ",";
  types?: Record<string, ColumnType>;
  /** The columns that the template names. They tell the header from a title, and settle its letter case. */
  columns: string[];
}

/** Something on disk that the procedure names. Building reads no file, so the loader checks these afterwards. */
export type Reference = { path: Path } & (
  | { kind: "function" | "class"; code: CodeRef }
  | { kind: "image" | "folder"; file: string }
  /** A `retry` that only the code in these files could trigger. */
  | { kind: "retry"; files: string[] }
);

/** What every step of building a `Procedure` from a document shares. */
export interface Context {
  problems: Problems;
  references: Reference[];
}

export interface EntryContext extends Context {
  /** The rows of a data file. Undefined if it has not been read, or could not be. */
  table(request: TableRequest, path: Path): unknown[] | undefined;
  /** Undefined where a fault has left them incomplete, and so nothing can be checked against them. */
  plugKeys?: string[];
  subUnitKeys?: string[];
  order: "list" | "graph";
  /** Counts toward the size limits. */
  spent: { phases: number; values: number; edges: number };
}

export function refer({ problems, references }: Context, reference: Reference): void {
  if (!problems.ignores(reference.path)) references.push(reference);
}

/** Ends the building at once, since to go on is the very work that the limit forbids. */
export class TooLarge extends Error {
  constructor(
    readonly path: Path,
    message: string,
  ) {
    super(message);
  }
}
