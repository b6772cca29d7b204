import fs from "node:fs";
import path from "node:path";
import { sizeMeter } from "../core/deployments/limits.ts";
import { isInside } from "./files/read-bytes.ts";

export interface ListedFile {
  /** From the root, with `/`. */
  path: string;
  /** Where its bytes are, after links. */
  source: string;
  size: number;
  executable: boolean;
}

export interface ListOptions {
  /** A real path. No link is followed out of it. */
  root: string;
  maxBytes: number;
  /** `source` differs from `place` where a link is on the way. A folder that is left out is not entered. */
  keep?(place: string, source: string, stats: fs.Stats): boolean;
  /** Told of each link that leads outside the root, to nothing, or round in a circle. */
  onBadLink?(path: string): void;
}

export function pathFrom(root: string, file: string): string {
  return path.relative(root, file).replaceAll(path.sep, "/");
}

/** The files at and under `starts`, in order of their paths. What a link names is listed in the link's place. */
export async function listFiles(starts: readonly string[], options: ListOptions): Promise<ListedFile[]> {
  const { root, maxBytes, keep, onBadLink } = options;
  const files: ListedFile[] = [];
  const seen = new Set<string>();
  const count = sizeMeter("The procedure", maxBytes);

  async function visit(place: string, foldersAbove: string[]): Promise<void> {
    if (seen.has(place)) return;
    seen.add(place);
    const source = await fs.promises.realpath(place).catch(() => undefined);
    if (!source || !isInside(root, source) || foldersAbove.includes(source)) return onBadLink?.(pathFrom(root, place));
    const stats = await fs.promises.stat(source);
    if (foldersAbove.length > 0 && keep?.(place, source, stats) === false) return;
    count(stats.isFile() ? stats.size : 0);
    if (stats.isFile()) {
      files.push({ path: pathFrom(root, place), source, size: stats.size, executable: (stats.mode & 0o100) !== 0 });
    } else if (stats.isDirectory()) {
      for (const name of await fs.promises.readdir(source)) {
        await visit(path.join(place, name), [...foldersAbove, source]);
      }
    }
  }

  // The deepest go first, so that one which is asked for by name is listed even if `keep` would leave it out.
  for (const start of starts.toSorted((a, b) => b.length - a.length)) await visit(start, []);
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}
