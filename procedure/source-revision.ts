import fs from "node:fs";
import path from "node:path";
import { sha256Hex } from "./sha256.ts";

/** Data files and pictures count only where the procedure names them, since phases write such files too. */
const CODE_FILE = /\.([cm]?[jt]s|py|ya?ml)$/;
const NOT_SOURCE = /^(\..*|node_modules|venv|__pycache__)$/;
const DEEPEST = 6;

async function codeFilesIn(folder: string, depth: number): Promise<string[]> {
  const entries = await fs.promises.readdir(folder, { withFileTypes: true }).catch(() => []);
  const found = entries
    .filter(({ name }) => !NOT_SOURCE.test(name))
    .map((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return depth < DEEPEST ? codeFilesIn(file, depth + 1) : [];
      return CODE_FILE.test(entry.name) ? [file] : [];
    });
  return (await Promise.all(found)).flat();
}

/** Changes when code in the folder, or a file that the procedure names, is saved, added or removed. */
export async function sourceRevision(folder: string, namedFiles: readonly string[]): Promise<string> {
  const files = [...new Set([...namedFiles, ...(await codeFilesIn(folder, 0))])].sort();
  const stats = await Promise.all(files.map((file) => fs.promises.stat(file).catch(() => undefined)));
  const listing = stats.map((stat, index) => `${files[index]} ${stat?.mtimeMs} ${stat?.size}`).join("\n");
  return sha256Hex(listing).slice(0, 16);
}
