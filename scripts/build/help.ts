import { execFileSync } from "node:child_process";
import fs from "node:fs";

/** The text that bin/jigline.js prints for `--help` without loading the command table. */
export async function buildHelp(): Promise<void> {
  fs.writeFileSync("dist/help.txt", execFileSync(process.execPath, ["dist/cli.js", "--help"]));
}
