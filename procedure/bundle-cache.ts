import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { VERSION } from "../core/version.ts";
import { BUNDLE_FORMAT_VERSION, type ProcedureBundle } from "./bundle-format.ts";
import { sha256Hex } from "./sha256.ts";

const MOST_ENTRIES = 200;

interface CacheEntry {
  /** The digest of each file that went into the bundle. */
  sources: Record<string, string>;
  bundle: ProcedureBundle;
}

/** As `bundleProcedure`, but esbuild is loaded only if a source has changed. A cache that cannot be used is ignored. */
export async function cachedBundle(folder: string, files: readonly string[]): Promise<ProcedureBundle> {
  const name = sha256Hex(JSON.stringify([VERSION, BUNDLE_FORMAT_VERSION, folder, [...new Set(files)].sort()]));
  const file = path.join(cacheFolder(), `${name}.json`);
  const cached = readFresh(file);
  if (cached) return cached;
  const { bundleProcedure } = await import("./bundle.ts");
  const sources: CacheEntry["sources"] = {};
  const onSource = (source: string, content: Uint8Array): void => {
    sources[source] = sha256Hex(content);
  };
  // The bundler reports real paths. An entry is also checked by its own name, in case it is a link that moves.
  for (const entry of files.map((entry) => path.resolve(folder, entry)).filter(fs.existsSync)) {
    onSource(entry, fs.readFileSync(entry));
  }
  const bundle = await bundleProcedure(folder, files, { onSource });
  store(file, { sources, bundle });
  return bundle;
}

function cacheFolder(): string {
  const { JIGLINE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const root =
    JIGLINE_CACHE || path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(os.homedir(), ".cache"), "jigline");
  return path.join(root, "bundles");
}

function readFresh(file: string): ProcedureBundle | undefined {
  try {
    const { sources, bundle }: CacheEntry = JSON.parse(fs.readFileSync(file, "utf8"));
    const unchanged = Object.entries(sources).every(([source, known]) => sha256Hex(fs.readFileSync(source)) === known);
    return unchanged ? bundle : undefined;
  } catch {
    return undefined;
  }
}

function store(file: string, entry: CacheEntry): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    const draft = `${file}.${process.pid}`;
    fs.writeFileSync(draft, JSON.stringify(entry));
    fs.renameSync(draft, file);
    dropOldest(path.dirname(file));
  } catch {
    // The next start bundles again, which costs only time.
  }
}

function dropOldest(folder: string): void {
  const files = fs.readdirSync(folder).map((name) => path.join(folder, name));
  if (files.length <= MOST_ENTRIES) return;
  const byAge = files
    .map((file) => ({ file, written: fs.statSync(file).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { file } of byAge.slice(MOST_ENTRIES / 2)) fs.rmSync(file, { force: true });
}
