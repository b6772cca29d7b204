/**
 * npm only downloads, in a folder of ours and with the server's own settings. So no script, `.npmrc` or address in the
 * repository has any effect, and what is unpacked is exactly what the lock file's digests name.
 */
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { beyondSize } from "../../../core/deployments/limits.ts";
import { extractArchive } from "../../../procedure/artifact/archive.ts";
import { escapesRoot, readBytes } from "../../../procedure/files/read-bytes.ts";
import { runProgram } from "../../../procedure/run-program.ts";
import { type Lock, type LockedPackage, PACKAGE_NAME, readLock } from "./npm-lock.ts";
import { faultIn, type Site } from "./site.ts";

const VERSION = /^\d+\.\d+\.\d+([-+][\w.+-]+)?$/;
const ALGORITHMS = ["sha512", "sha384", "sha256", "sha1"];
/** Keeps a command line within what Windows allows. */
const PACKAGES_A_CALL = 200;
const PACK = ["pack", "--ignore-scripts", "--prefer-offline", "--no-update-notifier", "--loglevel=error"];

// On Windows, `npm` is a batch file, which only a shell can start.
const NPM =
  process.platform === "win32"
    ? { program: process.execPath, args: [path.join(process.execPath, "../node_modules/npm/bin/npm-cli.js")] }
    : { program: "npm", args: [] };

const integritiesOf = (bytes: Buffer): string[] =>
  ALGORITHMS.map((algorithm) => `${algorithm}-${createHash(algorithm).update(bytes).digest("base64")}`);

const localPathOf = ({ resolved }: LockedPackage): string | undefined => /^file:(.+)/.exec(resolved ?? "")?.[1];

function registrySpec(site: Site, lock: Lock, { name, version = "", resolved = "", integrity }: LockedPackage): string {
  if (integrity && PACKAGE_NAME.test(name) && VERSION.test(version) && /^(https?:|$)/.test(resolved)) {
    return `${name}@${version}`;
  }
  const cure = "Depend on a version from a registry, or commit the package's folder or tarball.";
  throw faultIn(site, lock.file, `${name} is not locked to a registry's version and its integrity.`, cure);
}

async function download(site: Site, specs: string[]): Promise<string[]> {
  const cwd = path.join(site.workspace, "tarballs");
  await fs.promises.mkdir(cwd);
  for (let start = 0; start < specs.length; start += PACKAGES_A_CALL) {
    const args = [...NPM.args, ...PACK, "--", ...specs.slice(start, start + PACKAGES_A_CALL)];
    await runProgram(NPM.program, args, { cwd, signal: site.signal });
  }
  return (await fs.promises.readdir(cwd)).map((name) => path.join(cwd, name));
}

/** Each tarball, by every spelling of its integrity. */
async function gatherTarballs(site: Site, lock: Lock, packages: LockedPackage[]): Promise<Map<string, string>> {
  const { root, workspace, maxBytes } = site;
  const local = packages.flatMap((each) => localPathOf(each) ?? []).map((file) => path.resolve(lock.file, "..", file));
  const specs = packages.filter((each) => !localPathOf(each)).map((each) => registrySpec(site, lock, each));
  const downloaded = await download(site, [...new Set(specs)]);
  const index = (file: string, within: string) =>
    integritiesOf(readBytes(file, { root: within, maxBytes })).map((integrity) => [integrity, file] as const);
  return new Map([
    ...local.flatMap((file) => index(file, root)),
    ...downloaded.flatMap((file) => index(file, workspace)),
  ]);
}

function verifiedTarball(site: Site, lock: Lock, locked: LockedPackage, tarballs: Map<string, string>): string {
  const written = locked.integrity?.split(/\s+/) ?? [];
  const [strongest = ""] = ALGORITHMS.flatMap((name) => written.filter((each) => each.startsWith(`${name}-`)));
  const tarball = tarballs.get(strongest);
  if (tarball) return tarball;
  const message = `${locked.name} ${locked.version} does not match the integrity in the lock file.`;
  throw faultIn(site, lock.file, message, "Find out which of the two changed before you lock it again.");
}

function insideRoot(site: Site, lock: Lock, location: string): string {
  const folder = path.resolve(lock.file, "..", location);
  if (escapesRoot(folder, site.root)) throw faultIn(site, lock.file, `${location} is outside the repository.`);
  return folder;
}

/** Lays out `node_modules` as the lock file has it. A package that is committed there is left as it is. */
export async function installPackages(site: Site, folder: string): Promise<void> {
  const lock = await readLock(site, folder);
  if (!lock) return;
  const missing = lock.packages.filter(
    (each) => !each.inBundle && !fs.existsSync(insideRoot(site, lock, each.location)),
  );
  site.log.info(`Installing npm packages: ${missing.map((each) => each.name).join(", ") || "none is missing"}`);
  const packed = missing.filter((each) => !each.link);
  const tarballs = await gatherTarballs(site, lock, packed);
  let bytes = 0;
  for (const locked of missing) {
    site.signal.throwIfAborted();
    const { name, location, link, resolved = "" } = locked;
    const home = insideRoot(site, lock, location);
    if (locked.hasInstallScript) site.log.warn(`${name} has an install script, which a build never runs.`);
    if (link) {
      await fs.promises.mkdir(path.dirname(home), { recursive: true });
      await fs.promises.symlink(insideRoot(site, lock, resolved), home, "junction");
      continue;
    }
    const options = { name, maxBytes: site.maxBytes, isPackage: true };
    bytes += await extractArchive(verifiedTarball(site, lock, locked, tarballs), home, options);
    if (bytes > site.maxBytes) throw beyondSize("The sum of the npm packages", site.maxBytes);
  }
}
