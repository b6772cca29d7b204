import { execFileSync } from "node:child_process";
import fs from "node:fs";

/** The declarations of the four public imports, and of what they refer to. */
export async function buildTypes(): Promise<void> {
  fs.rmSync("dist/types", { recursive: true, force: true });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/build/tsconfig.types.json"], {
    stdio: ["ignore", 2, 2],
  });
}
