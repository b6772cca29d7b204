import fs from "node:fs";
import path from "node:path";
import { RELEASED } from "../../scripts/compatibility/released.ts";
import { scratchFolder } from "../support/scratch.ts";

/** A data folder as that release left it, with its backup beside the station's files. */
export function copyOfRelease(version: string): string {
  const folder = scratchFolder();
  fs.cpSync(path.join(RELEASED, version), folder, { recursive: true });
  return folder;
}
