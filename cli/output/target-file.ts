import fs from "node:fs";
import path from "node:path";

/** The file that was named. For a folder, or for no name, a new one there: `STEM-20260131-080000.EXTENSION`, in UTC. */
export function targetFile(given: string | undefined, stem: string, extension: string): string {
  const target = path.resolve(given ?? ".");
  const isFolder = /[\\/]$/.test(given ?? "") || fs.statSync(target, { throwIfNoEntry: false })?.isDirectory();
  if (!isFolder) return target;
  const time = new Date().toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", "-");
  return path.join(target, `${stem}-${time}.${extension}`);
}
