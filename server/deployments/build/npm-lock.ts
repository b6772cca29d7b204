import path from "node:path";
import { z } from "zod";
import { PROVIDED_MODULES } from "../../../procedure/bundle-format.ts";
import { pathFrom } from "../../../procedure/list-files.ts";
import { parseJson } from "../../../procedure/stored-file.ts";
import { faultIn, nearestFile, readSourceText, type Site } from "./site.ts";

export const PACKAGE_NAME = /^(@\w[\w.-]*\/)?\w[\w.-]*$/;
const RELOCK = 'Run "npm install" with npm 7 or later, and commit package-lock.json.';

const ranges = z.record(z.string(), z.string()).default({});
const condition = z.union([z.string(), z.array(z.string())]).optional();

export const declaredPackage = z.object({
  dependencies: ranges,
  optionalDependencies: ranges,
  peerDependencies: ranges,
});
type Declared = z.output<typeof declaredPackage>;

const lockEntry = declaredPackage.extend({
  name: z.string().optional(),
  version: z.string().optional(),
  resolved: z.string().optional(),
  integrity: z.string().optional(),
  link: z.boolean().optional(),
  inBundle: z.boolean().optional(),
  hasInstallScript: z.boolean().optional(),
  os: condition,
  cpu: condition,
  libc: condition,
});
const lockFile = z.object({ packages: z.record(z.string(), lockEntry) });

/** `location` is its folder, from the lock file's. */
export type LockedPackage = z.output<typeof lockEntry> & { location: string; name: string };

export interface Lock {
  file: string;
  packages: LockedPackage[];
}

export function namesIn({ dependencies, optionalDependencies, peerDependencies }: Declared): string[] {
  const names = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
  return names.filter((name) => !PROVIDED_MODULES.includes(name));
}

function allows(written: z.output<typeof condition>, value: string | undefined): boolean {
  const values = [written ?? []].flat();
  const wanted = values.filter((each) => !each.startsWith("!"));
  return !values.includes(`!${value}`) && (wanted.length === 0 || wanted.some((it) => it === value || it === "any"));
}

function suits({ platform }: Site, { os, cpu, libc }: z.output<typeof lockEntry>): boolean {
  const [system, processor] = platform.split("-");
  return allows(os, system) && allows(cpu, processor) && (system !== "linux" || allows(libc, "glibc"));
}

async function readAs<Schema extends z.ZodType>(site: Site, file: string, schema: Schema): Promise<z.output<Schema>> {
  const parsed = schema.safeParse(parseJson(await readSourceText(site, file)));
  if (parsed.success) return parsed.data;
  throw faultIn(site, file, "The file is not valid JSON of the form that npm writes.", RELOCK);
}

/** Where Node would look for `name` from the package at `location`, nearest first. */
function placesFor(name: string, location: string): string[] {
  const steps = location.split("/").filter(Boolean);
  const above = steps.map((_, dropped) => steps.slice(0, steps.length - dropped));
  return [...above, []].map((folder) => [...folder, "node_modules", name].join("/"));
}

function reachable(
  site: Site,
  file: string,
  entries: Map<string, z.output<typeof lockEntry>>,
  start: [string, Declared],
) {
  const reached = new Map<string, LockedPackage>();
  const toVisit = [start];
  for (const [from, declared] of toVisit) {
    for (const name of namesIn(declared)) {
      const location = placesFor(name, from).find((place) => entries.has(place)) ?? "";
      const entry = location ? entries.get(location) : undefined;
      const isRequired = name in declared.dependencies && !(name in declared.optionalDependencies);
      if (!PACKAGE_NAME.test(name)) throw faultIn(site, file, `"${name}" is not the name of a package.`);
      if (!entry && isRequired) throw faultIn(site, file, `The lock file does not have ${name}.`, RELOCK);
      if (entry && !suits(site, entry) && isRequired) throw faultIn(site, file, `${name} is not for ${site.platform}.`);
      if (!entry || !suits(site, entry) || reached.has(location)) continue;
      reached.set(location, { ...entry, location, name: entry.name ?? name });
      const home = entry.link ? (entry.resolved ?? "") : location;
      toVisit.push([home, entries.get(home) ?? entry]);
    }
  }
  return [...reached.values()].sort((a, b) => a.location.length - b.location.length);
}

/** What the procedure's package needs at run time on the target platform, each package before those inside it. */
export async function readLock(site: Site, folder: string): Promise<Lock | undefined> {
  const packageFile = nearestFile(site, folder, "package.json");
  const declared = packageFile && (await readAs(site, packageFile, declaredPackage));
  if (!packageFile || !declared || namesIn(declared).length === 0) return undefined;
  const file = nearestFile(site, path.dirname(packageFile), "npm-shrinkwrap.json", "package-lock.json");
  if (!file) {
    site.log.warn(`There is no package-lock.json, so no npm package is installed. ${RELOCK}`);
    return undefined;
  }
  const entries = new Map(Object.entries((await readAs(site, file, lockFile)).packages));
  const location = pathFrom(path.dirname(file), path.dirname(packageFile));
  return { file, packages: reachable(site, file, entries, [location, declared]) };
}
