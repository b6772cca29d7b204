// Plain JavaScript with no imports from node_modules: it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const ROOT = path.resolve(import.meta.dirname, "..");

const NOT_SOURCE = new Set(["node_modules", "dist", "generated", "__pycache__"]);
const SOURCES = [
  "app",
  "cli",
  "components",
  "core",
  "prisma",
  "procedure",
  "public",
  "scripts/build",
  "server",
  "station-agent",
];

/**
 * Runs the npm that started this script, which also works where `npm` is a .cmd file.
 * @param {string[]} args
 * @param {"inherit" | 2} stdout By default its output goes to standard error, which leaves standard output to `--json`.
 */
export function npm(args, stdout = 2) {
  const script = process.env.npm_execpath;
  const [file, ...first] = script ? [process.execPath, script] : ["npm"];
  const { status } = spawnSync(file ?? "npm", [...first, ...args], { cwd: ROOT, stdio: ["ignore", stdout, 2] });
  if (status === 0) return;
  console.error(`"npm ${args.join(" ")}" failed. Its own output above says why.`);
  process.exit(status ?? 1);
}

/**
 * @param {string} name A file or folder, from the root.
 * @returns {string[]}
 */
function filesIn(name) {
  const stat = fs.statSync(path.join(ROOT, name), { throwIfNoEntry: false });
  if (!stat?.isDirectory()) return stat ? [name] : [];
  const entries = fs.readdirSync(path.join(ROOT, name)).filter((entry) => !NOT_SOURCE.has(entry));
  return entries.sort().flatMap((entry) => filesIn(path.join(name, entry)));
}

/**
 * Does `work` unless `stamp` shows that it was done for these same inputs.
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => void} work
 */
function unlessDone(stamp, inputs, work) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(fs.readFileSync(path.join(ROOT, file)));
  const digest = hash.digest("hex");
  const stampFile = path.join(ROOT, stamp);
  if (fs.existsSync(stampFile) && fs.readFileSync(stampFile, "utf8") === digest) return;
  fs.rmSync(stampFile, { force: true });
  work();
  fs.writeFileSync(stampFile, digest);
}

export function installAndBuild() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Jigline needs Node 20.19 or later, and this is ${process.version}. Install a newer Node.`);
    process.exit(1);
  }
  unlessDone("node_modules/.jigline-installed", ["package-lock.json"], () => {
    console.error("Installing packages…");
    // Every native part comes prebuilt in its package, so no install script has to run.
    npm(["ci", "--include=dev", "--ignore-scripts", "--loglevel=error"]);
  });
  unlessDone(".next/.jigline-built", [...SOURCES, "package-lock.json", "package.json", "next.config.mjs"], () => {
    console.error("Building…");
    npm(["run", "--silent", "build"]);
  });
}
