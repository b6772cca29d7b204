import fs from "node:fs";
import { build } from "esbuild";

/** The two programs that run phases and hold plugs. */
export async function buildWorkers(): Promise<void> {
  // One CommonJS file starts sooner than modules do, and a worker's start is part of every cold run.
  await build({
    entryPoints: { worker: "station-agent/workers/typescript/main.ts" },
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20.19",
    define: { "import.meta.url": "__filename" },
    logLevel: "warning",
  });
  fs.cpSync("station-agent/workers/python", "dist/python", {
    recursive: true,
    filter: (source) => !/__pycache__|test_\w+\.py$/.test(source),
  });
}
