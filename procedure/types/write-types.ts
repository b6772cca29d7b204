import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { procedureJsonSchema } from "../../core/format/schema/json-schema.ts";
import type { LoadedProcedure } from "../load.ts";
import { packagePath } from "../package-path.ts";
import { declarationsOf } from "./declarations.ts";

export const DECLARATIONS_FILE = "jigline-types.d.ts";
export const SCHEMA_FILE = ".jigline/procedure.schema.json";
const MACHINE_CONFIG = ".jigline/tsconfig.json";

const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** Where each of this installation's entry points has its types. A checkout that has not built them has the source. */
function importPaths(): Record<string, string[]> {
  const manifest: { exports: Record<string, { types?: string }> } = JSON.parse(
    fs.readFileSync(packagePath("package.json"), "utf8"),
  );
  const entries = Object.entries(manifest.exports).flatMap(([name, { types }]) => {
    if (!types) return [];
    const source = types.replace("dist/types/", "").replace(/\.d\.ts$/, ".ts");
    return [[path.posix.join("jigline", name), [packagePath(fs.existsSync(packagePath(types)) ? types : source)]]];
  });
  return Object.fromEntries(entries);
}

function nodeTypes(): { types?: string[]; typeRoots?: string[] } {
  const folders = createRequire(import.meta.url).resolve.paths("@types/node") ?? [];
  const root = folders
    .map((folder) => path.join(folder, "@types"))
    .find((types) => fs.existsSync(path.join(types, "node")));
  return root ? { types: ["node"], typeRoots: ["../node_modules/@types", root] } : {};
}

function machineConfig(): string {
  const compilerOptions = {
    target: "es2023",
    lib: ["es2023", "esnext.disposable", "dom"],
    module: "esnext",
    moduleResolution: "bundler",
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    paths: importPaths(),
    ...nodeTypes(),
  };
  return json({ compilerOptions });
}

/**
 * Writes the declarations, which are the same on every machine, and under `.jigline/` what an editor needs to find
 * this installation. The user's own tsconfig.json is never replaced. Gives the files written, from the folder.
 */
export function writeTypes({ procedure, folder }: LoadedProcedure): string[] {
  const files: Record<string, string> = {
    [DECLARATIONS_FILE]: declarationsOf(procedure, folder),
    [SCHEMA_FILE]: json(procedureJsonSchema()),
    [MACHINE_CONFIG]: machineConfig(),
    ".jigline/.gitignore": "*\n",
  };
  if (!fs.existsSync(path.join(folder, "tsconfig.json")))
    files["tsconfig.json"] = json({ extends: `./${MACHINE_CONFIG}` });
  try {
    fs.mkdirSync(path.join(folder, ".jigline"), { recursive: true });
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  } catch (cause) {
    const suggestion = "Run it as a user who may write to the procedure's folder.";
    throw new JiglineError("folder_unwritable", `The types cannot be written: ${messageOf(cause)}`, {
      suggestion,
      cause,
    });
  }
  return Object.keys(files);
}
