import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export type Files = Record<string, string | Uint8Array>;

/** A new temporary folder holding `files`. The test run removes the folder that contains them all. */
export function scratchFolder(files: Files = {}): string {
  const folder = fs.mkdtempSync(path.join(process.env.JIGLINE_SCRATCH ?? os.tmpdir(), "jigline-"));
  // Under root, the embedded Postgres runs as another user and has to reach its data.
  fs.chmodSync(folder, 0o755);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}

/** Makes the folder that holds a whole run's scratch folders, and returns the function that removes it. */
export default function ownScratchRoot(): () => void {
  const root = scratchFolder();
  process.env.JIGLINE_SCRATCH = root;
  return () => fs.rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}
