import fs from "node:fs";
import { build, type Plugin } from "esbuild";
import { buildWorkers } from "./workers.ts";

/** Output name in dist/, and its source. */
const ENTRY_POINTS: Record<string, string> = {
  cli: "cli/main.ts",
  client: "core/api/client.ts",
  codec: "station-agent/codec/index.ts",
  devices: "station-agent/devices/index.ts",
  "workbook-worker": "server/imports/tables/workbook-worker.ts",
  sdk: "station-agent/sdk/index.ts",
  drivers: "station-agent/workers/typescript/drivers.ts",
};

/** On the path of every start, where reading their many small files would cost more than the run itself. */
const BUNDLED_PACKAGES = /^(zod|yaml|commander)(\/|$)/;

const leavePackagesOut: Plugin = {
  name: "leave-packages-out",
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === "entry-point" || BUNDLED_PACKAGES.test(path) ? undefined : { path, external: true },
    );
  },
};

/** re2js takes 20 ms to load and most procedures have no pattern, but core/ has to import it statically for browsers. */
const deferRegexEngine: Plugin = {
  name: "defer-regex-engine",
  setup(bundler) {
    bundler.onResolve({ filter: /^re2js$/, namespace: "file" }, ({ path }) => ({ path, namespace: "deferred" }));
    bundler.onLoad({ filter: /./, namespace: "deferred" }, () => ({
      contents: 'export const RE2JS = new Proxy({}, { get: (_, member) => require("re2js").RE2JS[member] });',
    }));
  },
};

/** The command, the worker processes and the libraries. */
export async function buildNode(): Promise<void> {
  for (const stale of ["dist/chunks", "dist/help.txt"]) fs.rmSync(stale, { recursive: true, force: true });
  await buildWorkers();
  fs.copyFileSync("server/deployments/build/download_wheels.py", "dist/download_wheels.py");
  await build({
    entryPoints: ENTRY_POINTS,
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    target: "node20.19",
    plugins: [deferRegexEngine, leavePackagesOut],
    // The bundled CommonJS packages call require() for Node's own modules.
    banner: {
      js: 'import { createRequire as __require$ } from "node:module"; const require = __require$(import.meta.url);',
    },
    logLevel: "warning",
  });
}
