import fs from "node:fs";
import path from "node:path";
import { allPhases, codeRefsOf, stagesOf } from "../../../core/format/walk.ts";
import { resolveFile } from "../../../procedure/check-references.ts";
import { type ListedFile, listFiles } from "../../../procedure/list-files.ts";
import type { LoadedProcedure } from "../../../procedure/load.ts";
import { faultIn, type Site } from "./site.ts";

const NEVER_SHIPPED = new Set([".git", "node_modules", "__pycache__", ".venv"]);
const LFS_POINTER = /^version \S+\noid sha256:[0-9a-f]{64}\nsize \d+\n/;
const LARGEST_POINTER = 1024;

/** Python imports from beside its file, and a command uses whatever is in its working folder. */
function foldersUsedBy({ procedure, folder }: LoadedProcedure): string[] {
  const python = codeRefsOf(procedure).filter(({ language }) => language === "python");
  const working = allPhases(stagesOf(procedure)).flatMap(({ executable }) => executable?.working_directory ?? []);
  const named = [...python.map(({ file }) => path.posix.dirname(file)), ...working];
  return named.filter((each) => !path.isAbsolute(each)).map((each) => resolveFile(folder, each));
}

/** A station would flash the pointer in place of the firmware that it stands for. */
async function refusePointers(site: Site, files: readonly ListedFile[]): Promise<void> {
  for (const { source } of files.filter(({ size }) => size < LARGEST_POINTER)) {
    if (!LFS_POINTER.test(await fs.promises.readFile(source, "latin1"))) continue;
    const cure = "Commit the file itself, or upload the working tree with `jigline deploy`.";
    throw faultIn(site, source, "This is a Git LFS pointer, and a build does not fetch what it stands for.", cure);
  }
}

/** All of `places`, with whatever else of the repository the procedure names. */
export async function shippedFiles(site: Site, loaded: LoadedProcedure, places: string[], maxBytes: number) {
  const starts = [...places, ...loaded.files, ...foldersUsedBy(loaded).filter(fs.existsSync)];
  const files = await listFiles(
    starts.map((start) => path.resolve(start)),
    {
      root: site.root,
      maxBytes,
      keep: (place) => !NEVER_SHIPPED.has(path.basename(place)),
      onBadLink: (link) => site.log.warn(`${link} is left out: it leads round in a circle or out of the repository.`),
    },
  );
  await refusePointers(site, files);
  return files;
}
