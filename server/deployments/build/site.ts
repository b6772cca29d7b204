import fs from "node:fs";
import path from "node:path";
import type { Platform } from "../../../core/deployments/platforms.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { decodeText } from "../../../procedure/files/decode-text.ts";
import { isInside, readBytes } from "../../../procedure/files/read-bytes.ts";
import { pathFrom } from "../../../procedure/list-files.ts";
import type { BuildLog } from "./build-log.ts";

const LARGEST_MANIFEST_BYTES = 32 * 2 ** 20;

/** What every step of a build is handed. */
export interface Site {
  /** For whatever must stay out of the sources' reach. */
  workspace: string;
  /** The real path of the sources. No link in it leads out. */
  root: string;
  platform: Platform;
  /** The most that a repository, with its packages, may take on disk. */
  maxBytes: number;
  signal: AbortSignal;
  log: BuildLog;
}

/** `folder`, and then each folder above it as far as the root. */
export function foldersUpFrom({ root }: Site, folder: string): string[] {
  const folders: string[] = [];
  for (let next = folder; isInside(root, next); next = path.dirname(next)) folders.push(next);
  return folders;
}

/** The first of `names` in the nearest folder that has any. */
export function nearestFile(site: Site, folder: string, ...names: string[]): string | undefined {
  const candidates = foldersUpFrom(site, folder).flatMap((each) => names.map((name) => path.join(each, name)));
  return candidates.find((file) => fs.existsSync(file));
}

export async function readSourceText({ root }: Site, file: string): Promise<string> {
  const name = pathFrom(root, file);
  return (await decodeText(readBytes(file, { root, name, maxBytes: LARGEST_MANIFEST_BYTES }), { name })).text;
}

export function faultIn({ root }: Site, file: string, message: string, suggestion?: string): JiglineError {
  return new JiglineError("build_failed", message, { position: { file: pathFrom(root, file) }, suggestion });
}
