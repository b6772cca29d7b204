// Usage: npm run snapshot. Writes what this release stores and offers to e2e/compatibility/released/VERSION.
import fs from "node:fs";
import path from "node:path";
import { VERSION } from "../../core/version.ts";
import ownScratchRoot, { scratchFolder, writeFiles } from "../../e2e/support/scratch.ts";
import { RELEASED } from "./released.ts";
import { makeStoredFiles } from "./stored-files.ts";
import { currentSurface } from "./surface.ts";

process.on("exit", ownScratchRoot());
const draft = scratchFolder();
await makeStoredFiles(draft);
const { openapi, commands, exports } = await currentSurface();
writeFiles(draft, {
  "openapi.json": `${JSON.stringify(openapi)}\n`,
  "commands.json": `${JSON.stringify(commands)}\n`,
  "exports.json": `${JSON.stringify(exports, null, 2)}\n`,
});

const folder = path.join(RELEASED, VERSION);
fs.rmSync(folder, { recursive: true, force: true });
// An agent that is stopped in mid-write leaves a draft, which is no stored format.
fs.cpSync(draft, folder, { recursive: true, filter: (file) => !file.endsWith(".tmp") });
console.log(`Wrote ${path.relative(".", folder)}. Commit it with the release, and never change it afterwards.`);
