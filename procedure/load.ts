import fs from "node:fs";
import path from "node:path";
import { type ErrorFields, errorFields, isJiglineError, JiglineError } from "../core/errors/error.ts";
import type { Reference, TableRequest } from "../core/format/build/context.ts";
import { buildProcedure } from "../core/format/build/procedure.ts";
import { type Path, Problems, refusal } from "../core/format/problems.ts";
import type { Procedure } from "../core/format/procedure.ts";
import { ReferenceChecker, resolveFile } from "./check-references.ts";
import type { DataRows } from "./data-rows.ts";
import { readDocument } from "./files/document.ts";
import type { ParsedDocument } from "./files/parse-document.ts";
import { escapesRoot } from "./files/read-bytes.ts";

export interface LoadOptions {
  /** Confines every read to this folder, through symbolic links too, and names files from it. For untrusted sources. */
  root?: string;
}

export interface LoadedProcedure {
  procedure: Procedure;
  /** The full paths of the procedure's folder and of its YAML file. */
  folder: string;
  file: string;
  /** Likely mistakes, which do not stop it from running. */
  warnings: ErrorFields[];
  /** The full path of each file that it names, its own included. */
  files: string[];
}

const FILE_NAMES = ["procedure.yaml", "procedure.yml"];

/** The YAML file that a path stands for: itself, or the one in the folder. */
export function findProcedureFile(target: string, { root }: LoadOptions = {}): string {
  const shown = root ? path.relative(root, target) || "The repository" : target;
  if (escapesRoot(target, root)) throw new JiglineError("file_unreadable", `${shown} is outside the repository.`);
  const suggestion = "Name a folder that holds a procedure.yaml, or the file itself. `jigline init` makes one.";
  if (!fs.existsSync(target)) throw new JiglineError("file_unreadable", `${shown} does not exist.`, { suggestion });
  if (!fs.statSync(target).isDirectory()) {
    if (/\.ya?ml$/i.test(target)) return target;
    throw new JiglineError("file_unreadable", `${shown} is not a .yaml or .yml file.`, { suggestion });
  }
  const file = FILE_NAMES.map((name) => path.join(target, name)).find((candidate) => fs.existsSync(candidate));
  if (!file) throw new JiglineError("file_unreadable", `${shown} has no procedure.yaml.`, { suggestion });
  return file;
}

type DataFile = { request: TableRequest; path: Path; read?: DataRows; error?: ErrorFields };

/** Building is synchronous and pure, so it only notes the data files that it lacks, and runs again once they are read. */
async function buildWithData(document: ParsedDocument, folder: string, root: string | undefined) {
  const data = new Map<string, DataFile>();
  for (;;) {
    const problems = new Problems();
    const references: Reference[] = [];
    const table = (request: TableRequest, at: Path) => {
      const identity = JSON.stringify(request);
      if (!data.has(identity) && !problems.ignores(at)) data.set(identity, { request, path: at });
      return data.get(identity)?.read?.rows;
    };
    const procedure = buildProcedure(document.value, { problems, references, table });
    const unread = [...data.values()].filter(({ read, error }) => !read && !error);
    if (unread.length === 0) return { procedure, problems, references, data: [...data.values()] };
    const { readDataRows } = await import("./data-rows.ts");
    for (const file of unread) {
      try {
        file.read = await readDataRows(resolveFile(folder, file.request.file), file.request, root);
      } catch (error) {
        if (!isJiglineError(error)) throw error;
        file.error = errorFields(error);
      }
    }
  }
}

function dataProblems(
  { error, path: at, request }: DataFile,
  document: ParsedDocument,
  checker: ReferenceChecker,
): ErrorFields[] {
  if (!error) return [];
  if (error.position) return error.problems ?? [error];
  const {
    code,
    message,
    suggestion = code === "file_unreadable" ? checker.suggestFile(request.file) : undefined,
  } = error;
  return [document.place({ code, message, suggestion, path: at })];
}

/** In reading order, once each: an alias can put one fault on several paths. */
function inOrder(problems: (ErrorFields | undefined)[]): ErrorFields[] {
  const present = problems.filter((problem) => problem !== undefined);
  const distinct = new Map(present.map((problem) => [JSON.stringify([problem.position, problem.message]), problem]));
  const file = ({ position }: ErrorFields) => position?.file ?? "";
  const byFile = (a: ErrorFields, b: ErrorFields) => Number(file(a) > file(b)) - Number(file(a) < file(b));
  const by = (part: "line" | "column", a: ErrorFields, b: ErrorFields) =>
    (a.position?.[part] ?? 0) - (b.position?.[part] ?? 0);
  return [...distinct.values()].sort((a, b) => byFile(a, b) || by("line", a, b) || by("column", a, b));
}

/**
 * Loads and checks a procedure from its folder or its YAML file, and runs none of its code.
 * @throws `invalid_procedure`, whose `problems` hold each fault with its position; or `file_unreadable`.
 */
export async function loadProcedure(target: string, { root }: LoadOptions = {}): Promise<LoadedProcedure> {
  const found = findProcedureFile(target, { root });
  const file = path.resolve(found);
  const folder = path.dirname(file);
  const document = await readDocument(file, { root, name: root ? path.relative(root, file) : found }).catch(
    (error: unknown) => {
      if (!isJiglineError(error) || error.code === "file_unreadable") throw error;
      throw refusal("invalid_procedure", error.problems ?? [errorFields(error)]);
    },
  );
  const { procedure, problems, references, data } = await buildWithData(document, folder, root);
  const checker = new ReferenceChecker(folder, root, problems);
  for (const reference of references) checker.check(reference);
  const errors = inOrder([
    ...problems.errors.map(document.place),
    ...data.flatMap((one) => dataProblems(one, document, checker)),
  ]);
  if (errors.length > 0 || !procedure) throw refusal("invalid_procedure", errors);
  const warnings = inOrder([
    document.warning,
    ...data.map(({ read }) => read?.warning),
    ...problems.warnings.map(document.place),
  ]);
  const files = new Set([file, ...data.map(({ request }) => resolveFile(folder, request.file)), ...checker.files]);
  return { procedure, folder, file, warnings, files: [...files] };
}
