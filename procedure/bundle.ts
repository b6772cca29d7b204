import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { type BuildFailure, build, type Message } from "esbuild";
import { type ErrorFields, JiglineError } from "../core/errors/error.ts";
import { BUNDLE_FORMAT_VERSION, type ProcedureBundle } from "./bundle-format.ts";
import { loadSources, type NativeListener, provideModules, type SourceReader } from "./bundle-plugins.ts";

export interface BundleOptions {
  /** No file outside this folder is read into the bundle, through a link or otherwise. */
  root?: string;
  /** Told of each source as it is read. */
  onSource?: SourceReader;
  /** Told of each package with a native addon. It is left out of the bundle, and loaded from its folder. */
  onNativePackage?: NativeListener;
}

/** Bundles the TypeScript `files` of a procedure and all that they import. It runs none of their code. */
export async function bundleProcedure(
  folder: string,
  files: readonly string[],
  options: BundleOptions = {},
): Promise<ProcedureBundle> {
  const base = fs.realpathSync(folder);
  const entries = [...new Set(files)].sort();
  const { outputFiles } = await build({
    stdin: { contents: entryScript(entries), resolveDir: base, sourcefile: "<procedure>" },
    absWorkingDir: base,
    outfile: path.join(base, "bundle.js"),
    write: false,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20.19",
    sourcemap: "external",
    sourcesContent: false,
    // `fail_on` matches the names of error classes, which bundling would otherwise change where two collide.
    keepNames: true,
    // A tsconfig.json above the folder differs from one machine to the next.
    tsconfigRaw: "{}",
    logLevel: "silent",
    plugins: [provideModules(options.onNativePackage), loadSources(base, options.root, options.onSource)],
  }).catch((failure) => {
    throw compileError(failure);
  });
  const text = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))?.text ?? "";
  return { format_version: BUNDLE_FORMAT_VERSION, entries, code: text(".js"), map: text(".map") };
}

function entryScript(entries: string[]): string {
  const loaders = entries.map((file) => `${JSON.stringify(file)}: () => import(${JSON.stringify(specifier(file))})`);
  return `__jigline.modules = {${loaders.join(",\n")}};`;
}

function specifier(file: string): string {
  if (file.startsWith("~/")) return path.join(os.homedir(), file.slice(2));
  return path.isAbsolute(file) ? file : `./${file}`;
}

function compileError(failure: Partial<BuildFailure>): unknown {
  const problems = failure.errors?.map(problemOf) ?? [];
  const [first] = problems;
  if (!first) return failure;
  if (problems.length === 1) return new JiglineError("compile_failed", first.message, first);
  return new JiglineError("compile_failed", `The procedure's TypeScript has ${problems.length} errors.`, { problems });
}

function problemOf({ text, location }: Message): ErrorFields {
  const unresolved = text.startsWith("Could not resolve");
  const inSource = location && !location.file.endsWith("<procedure>");
  return {
    code: "compile_failed",
    message: text,
    position: inSource ? { file: location.file, line: location.line, column: location.column + 1 } : undefined,
    suggestion: unresolved ? "Correct the path, or install the package in the procedure's folder." : undefined,
  };
}
