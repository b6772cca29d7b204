import fs from "node:fs";
import path from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import type { InputOf } from "../../core/api/client.ts";
import { countOf, formatBytes } from "../../core/display/format-number.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { tarOf } from "../../procedure/artifact/archive.ts";
import { isInside } from "../../procedure/files/read-bytes.ts";
import { type ListedFile, pathFrom } from "../../procedure/list-files.ts";
import { type LoadedProcedure, loadProcedure } from "../../procedure/load.ts";
import { listWorkingTree } from "../../procedure/working-tree.ts";
import { inert } from "../output/paint.ts";
import type { ServerIo } from "../server/server-command.ts";

export interface Tree {
  loaded: LoadedProcedure;
  files: ListedFile[];
  /** The procedure's file, from the folder that is uploaded. */
  entry: string;
}

function requireUploaded(named: string, root: string, files: readonly ListedFile[]): void {
  const source = fs.realpathSync(named);
  if (files.some((file) => file.source === source)) return;
  const isOutside = !isInside(root, source);
  const why = isOutside ? `is outside ${root}` : "is ignored by git, or looks like a secret";
  throw new JiglineError("invalid_argument", `The procedure needs ${named}, which ${why}.`, {
    argument: isOutside ? "--root" : undefined,
    suggestion: isOutside
      ? "Name a folder that holds both with --root."
      : "Take it out of .gitignore. A secret belongs in the station's station.yaml.",
  });
}

/** Checks the procedure and picks its files, before the server hears of it. */
export async function readTree(target: string, givenRoot: string | undefined, io: ServerIo): Promise<Tree> {
  const loaded = await loadProcedure(target);
  const folder = givenRoot ?? loaded.folder;
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new JiglineError("invalid_argument", `${folder} is not a folder.`, { argument: "--root" });
  }
  const root = fs.realpathSync(folder);
  const { files, leftOut } = await listWorkingTree(root, io.dataFolder);
  for (const file of leftOut) io.say(inert(`Leaving out ${file.path}: ${file.reason}.`));
  for (const named of loaded.files) requireUploaded(named, root, files);
  const file = path.join(fs.realpathSync(loaded.folder), path.basename(loaded.file));
  return { loaded, files, entry: pathFrom(root, file) };
}

/** Resolves to the id of the new deployment. */
export async function uploadTree({ files, entry }: Tree, input: InputOf<"deployments.upload">, io: ServerIo) {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  io.say(`Uploading ${countOf(files.length, "file")}, ${formatBytes(total)}`);
  async function* withProgress(): AsyncGenerator<Buffer> {
    let sent = 0;
    for await (const chunk of tarOf(files)) {
      sent += chunk.length;
      io.progress(Math.min(sent, total), total, "Uploading");
      yield chunk;
    }
  }
  // A failure to read reaches the request as an error of its body.
  const body = Readable.toWeb(pipeline(withProgress(), createGzip(), () => {})) as ReadableStream;
  return (await io.client.deployments.upload({ ...input, entry }, { body })).id;
}
