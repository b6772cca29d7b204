export const BUNDLE_FORMAT_VERSION = 1;

/** All of a procedure's TypeScript as one script. It is JSON, names no path of the machine that built it, and runs on any. */
export interface ProcedureBundle {
  format_version: number;
  /** The files that phases and plugs may name, relative to the procedure folder, with forward slashes. */
  entries: string[];
  code: string;
  /** The source map, as JSON text. */
  map: string;
}
