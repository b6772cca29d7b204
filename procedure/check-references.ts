/** Checks that what a procedure names is on disk. It reads source files as text and runs none. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { stemOf } from "../core/format/build/code-reference.ts";
import type { Reference } from "../core/format/build/context.ts";
import { nearestWord, suggestWord } from "../core/format/nearest-word.ts";
import type { Path, Problems } from "../core/format/problems.ts";
import type { CodeRef } from "../core/format/procedure.ts";
import { escapesRoot, isInside, readBytes } from "./files/read-bytes.ts";
import { type SourceNames, scanNames } from "./source-names.ts";

const LARGEST_SOURCE = 32 * 2 ** 20;

/** The path on this machine of a file that a procedure names. */
export function resolveFile(folder: string, file: string): string {
  return file.startsWith("~/")
    ? path.join(os.homedir(), file.slice(2))
    : path.resolve(folder, file.replaceAll("\\", "/"));
}

function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export class ReferenceChecker {
  /** Every file that was found, by its full path. */
  readonly files = new Set<string>();
  private readonly sources = new Map<string, { text: string; names?: SourceNames } | undefined>();

  constructor(
    private readonly folder: string,
    private readonly root: string | undefined,
    private readonly problems: Problems,
  ) {}

  check(reference: Reference): void {
    if (reference.kind === "retry") this.checkRetry(reference.files, reference.path);
    else if ("code" in reference) this.checkCode(reference.code, reference.kind, reference.path);
    else if (reference.kind === "image") this.checkImage(reference.file, reference.path);
    else this.checkFolder(reference.file, reference.path);
  }

  /** `Did you mean …?` from the files beside a missing one. */
  suggestFile(file: string): string | undefined {
    const folder = path.dirname(resolveFile(this.folder, file));
    const neighbours = escapesRoot(folder, this.root) ? [] : (orNothing(() => fs.readdirSync(folder)) ?? []);
    const alike = neighbours.filter((name) => path.extname(name) === path.extname(file));
    const nearest = nearestWord(stemOf(file), alike.map(stemOf));
    return nearest && `Did you mean "${path.posix.join(path.posix.dirname(file), nearest + path.extname(file))}"?`;
  }

  private stat(file: string): fs.Stats | undefined {
    const full = resolveFile(this.folder, file);
    return escapesRoot(full, this.root) ? undefined : orNothing(() => fs.statSync(full));
  }

  private source(file: string) {
    if (!this.sources.has(file)) {
      const full = resolveFile(this.folder, file);
      const text = orNothing(() => readBytes(full, { root: this.root, maxBytes: LARGEST_SOURCE }).toString("utf8"));
      if (text !== undefined) this.files.add(full);
      this.sources.set(file, text === undefined ? undefined : { text: text.replace(/^\uFEFF/, "") });
    }
    return this.sources.get(file);
  }

  private missing(at: Path, message: string, suggestion: string | undefined): void {
    this.problems.error(at, message, { code: "unknown_reference", suggestion });
  }

  private checkCode(code: CodeRef, kind: string, at: Path): void {
    const source = this.source(code.file);
    if (!source) {
      this.checkAbsentCode(code, at);
      return;
    }
    source.names ??= scanNames(source.text, code.language);
    if (source.names.find(code)) return;
    const wanted = code.name ?? stemOf(code.file);
    const lack = code.name ? `no ${kind} "${wanted}"` : `no default export and no "${wanted}"`;
    this.missing(
      at,
      `${code.file} ${code.language === "python" ? "defines" : "exports"} ${lack}.`,
      suggestWord(wanted, source.names.declared),
    );
  }

  private checkAbsentCode({ file, module }: CodeRef, at: Path): void {
    if (escapesRoot(resolveFile(this.folder, file), this.root)) {
      this.missing(at, `${file} is outside the repository.`, "Move it into the repository.");
      return;
    }
    if (module && this.stat(file.replace(/\.py$/, "/__init__.py"))) return;
    const suggestion = this.suggestFile(file);
    const isOwnPackage = module !== undefined && this.stat(module.split(".")[0] ?? "")?.isDirectory();
    if (module && !isOwnPackage && !suggestion) {
      this.problems.warn(at, `There is no ${file}, so ${module} must be installed in the station's Python.`);
    } else {
      const cause = this.stat(file) ? "cannot be read" : "does not exist";
      this.missing(at, `The file ${file} ${cause}.`, suggestion ?? "Paths start from the folder of the procedure.");
    }
  }

  private checkFolder(folder: string, at: Path): void {
    // On a server, an absolute folder is the station's business.
    if (this.root && path.isAbsolute(folder)) return;
    if (!this.stat(folder)?.isDirectory())
      this.missing(at, `The folder ${folder} does not exist.`, "Paths start from the folder of the procedure.");
  }

  private checkImage(image: string, at: Path): void {
    if (image.startsWith("data:")) return;
    const full = resolveFile(this.folder, image);
    if (/^(https?:)?\/\//i.test(image)) {
      this.problems.warn(
        at,
        "This image is a URL, so the screen needs the network to show it.",
        "Copy it into the procedure's folder.",
      );
    } else if (!isInside(this.folder, full) || escapesRoot(full, this.folder)) {
      this.problems.warn(at, `The image ${image} is outside the procedure's folder, and will not be shown.`);
    } else if (this.stat(image)?.isFile()) this.files.add(full);
    else this.problems.warn(at, `The image ${image} does not exist.`, this.suggestFile(image));
  }

  private checkRetry(files: string[], at: Path): void {
    const mayAsk = (file: string) =>
      /\.retry\(|["'`](retry|repeat)["'`]|\.(RETRY|REPEAT)\b/.test(this.source(file)?.text ?? "");
    if (files.some(mayAsk)) return;
    this.problems.warn(
      at,
      'Nothing triggers this "retry": on its own it only sets how often.',
      'Add "then: {fail: retry}", or call phase.retry().',
    );
  }
}
