import { JiglineError } from "../core/errors/error.ts";

export const BUNDLE_FORMAT_VERSION = 1;

/**
 * All of a procedure's TypeScript as one script. It is JSON, names no path of the machine that built it, and runs on
 * any. The script is the body of an async function of `require` and of `__jigline`, a `BundleHost`.
 */
export interface ProcedureBundle {
  format_version: number;
  /** The files that phases and plugs may name, as the procedure names them. */
  entries: string[];
  code: string;
  /** The source map, as JSON text. Its sources are relative to the procedure folder. */
  map: string;
}

export interface BundleHost {
  /** The script sets this. A module is loaded when it is first asked for, so one file's fault spares the others. */
  modules: Record<string, () => Promise<Record<string, unknown>>>;
  /** `import.meta` for a source file, so that code finds the data files beside it. */
  meta(file: string): { url: string; filename: string; dirname: string };
}

/** What a procedure may import without installing it. The station supplies its own copy. */
export const PROVIDED_MODULES = ["jigline", "jigline/devices", "jigline/codec", "jigline/client", "serialport"];

export function checkBundle(bundle: ProcedureBundle): ProcedureBundle {
  if (bundle.format_version <= BUNDLE_FORMAT_VERSION) return bundle;
  throw new JiglineError("newer_format", `The procedure was built in bundle format ${bundle.format_version}.`, {
    suggestion: "Upgrade Jigline on this station.",
  });
}
