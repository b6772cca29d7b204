import fs from "node:fs";
import path from "node:path";

/** The full path of a program on PATH, or in the sbin folders that an ordinary user's PATH leaves out. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), "/usr/sbin", "/sbin"];
  return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file));
}

/** For `test.skipIf`: true where a test peer is absent. Under CI nothing is skipped, so absence is an error. */
export function lacks(peer: string, present: boolean = findProgram(peer) !== undefined): boolean {
  if (!present && process.env.CI) throw new Error(`${peer} is not installed, and CI skips no test`);
  return !present;
}
