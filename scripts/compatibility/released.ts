import fs from "node:fs";
import path from "node:path";
import { packagePath } from "../../procedure/package-path.ts";

export const RELEASED = packagePath("e2e/compatibility/released");

export function releasedVersions(): string[] {
  const folders = fs.readdirSync(RELEASED, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => name);
}

/** The full paths of the files under `folder` whose names end in `ending`. */
export function filesUnder(folder: string, ending = ""): string[] {
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(ending));
  return names
    .sort()
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile());
}
