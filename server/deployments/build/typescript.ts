import fs from "node:fs";
import path from "node:path";
import { JiglineError } from "../../../core/errors/error.ts";
import { codeRefsOf } from "../../../core/format/walk.ts";
import type { ProcedureBundle } from "../../../procedure/bundle-format.ts";
import { escapesRoot } from "../../../procedure/files/read-bytes.ts";
import { pathFrom } from "../../../procedure/list-files.ts";
import type { LoadedProcedure } from "../../../procedure/load.ts";
import { packageHome } from "../../../procedure/npm-packages.ts";
import { parseJson, readTextIfPresent } from "../../../procedure/stored-file.ts";
import { abandonedOnAbort } from "../time-limit.ts";
import { installPackages } from "./npm-install.ts";
import { declaredPackage, namesIn, PACKAGE_NAME } from "./npm-lock.ts";
import type { Site } from "./site.ts";

export interface BuiltTypeScript {
  bundle?: ProcedureBundle;
  /** The repository's own files that went into the bundle. */
  imported: string[];
  /** The folders of the native packages and of all that they require. */
  carried: string[];
}

async function withDependencies({ root }: Site, home: string): Promise<string[]> {
  const homes = new Set([home]);
  for (const each of homes) {
    const declared = declaredPackage.safeParse(
      parseJson((await readTextIfPresent(path.join(each, "package.json"))) ?? ""),
    );
    for (const name of declared.data ? namesIn(declared.data) : []) {
      const found = PACKAGE_NAME.test(name) && packageHome(name, await fs.promises.realpath(each));
      if (found && !escapesRoot(found, root)) homes.add(found);
    }
  }
  return [...homes];
}

function hasBinary(home: string): boolean {
  return fs.readdirSync(home, { recursive: true, encoding: "utf8" }).some((file) => file.endsWith(".node"));
}

/** A station loads a native package by its name from the procedure's folder, so it has to be found from there. */
async function carry(site: Site, folder: string, name: string, home: string): Promise<string[]> {
  if (escapesRoot(home, site.root) || packageHome(name, folder) !== home) {
    throw new JiglineError("build_failed", `The native package ${name} is not installed for the procedure's folder.`, {
      suggestion: "Add it to the dependencies of the procedure's package.json, and commit the lock file.",
    });
  }
  const homes = await withDependencies(site, home);
  if (homes.some(hasBinary)) site.log.info(`Carrying the native package ${name} as files`);
  else site.log.warn(`${name} has no prebuilt binary, and a build compiles nothing. A station will not load it.`);
  return homes;
}

export async function buildTypeScript(site: Site, { procedure, folder }: LoadedProcedure): Promise<BuiltTypeScript> {
  const entries = codeRefsOf(procedure).flatMap(({ language, file }) => (language === "typescript" ? file : []));
  if (entries.length === 0) return { imported: [], carried: [] };
  const { root, log } = site;
  const realFolder = await fs.promises.realpath(folder);
  await installPackages(site, realFolder);
  const imported: string[] = [];
  const natives = new Map<string, string>();
  const { bundleProcedure } = await import("../../../procedure/bundle.ts");
  const bundling = bundleProcedure(folder, entries, {
    root,
    onSource: (file) => imported.push(file),
    onNativePackage: (name, home) => natives.set(home, name),
  });
  const bundle = await abandonedOnAbort(site.signal, bundling);
  log.info(`Bundled the TypeScript: ${imported.length} ${imported.length === 1 ? "file" : "files"}`);
  const carried: string[] = [];
  for (const [home, name] of [...natives].sort()) carried.push(...(await carry(site, realFolder, name, home)));
  const isOwn = (file: string): boolean => !pathFrom(root, file).split("/").includes("node_modules");
  return { bundle, imported: imported.filter(isOwn), carried };
}
