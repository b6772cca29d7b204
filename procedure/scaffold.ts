import fs from "node:fs";
import path from "node:path";
import { JiglineError } from "../core/errors/error.ts";
import type { Language } from "../core/format/procedure.ts";
import { requireWritable } from "./folder-lock.ts";
import { loadProcedure } from "./load.ts";
import { packagePath } from "./package-path.ts";
import { SCHEMA_FILE, writeTypes } from "./types/write-types.ts";

const LONGEST_NAME = 100;
const STARTER_FILE = /\.(yaml|ts|py)$/;

function refuse(message: string, suggestion: string, code: "already_exists" | "invalid_argument"): never {
  throw new JiglineError(code, message, { argument: "name", suggestion });
}

/** Copies a starter into `folder`, with what an editor needs. It replaces no file. Gives the files, from the folder. */
export async function scaffoldProcedure(folder: string, language: Language): Promise<string[]> {
  const name = path.basename(folder).trim();
  if (name === "" || name.length > LONGEST_NAME) {
    refuse(`A procedure's name has 1 to ${LONGEST_NAME} characters.`, "Choose another name.", "invalid_argument");
  }
  const starter = packagePath("examples", "starters", language);
  const files = fs
    .readdirSync(starter, { recursive: true, encoding: "utf8" })
    .filter((file) => STARTER_FILE.test(file));
  const taken = files.find((file) => fs.existsSync(path.join(folder, file)));
  if (taken) refuse(`${path.join(folder, taken)} already exists.`, "Choose another name.", "already_exists");

  for (const file of files) {
    requireWritable(path.dirname(path.join(folder, file)));
    const text = fs.readFileSync(path.join(starter, file), "utf8");
    const named = (): string => `# yaml-language-server: $schema=${SCHEMA_FILE}\nname: ${JSON.stringify(name)}`;
    fs.writeFileSync(path.join(folder, file), file.endsWith(".yaml") ? text.replace(/^name: .*/, named) : text);
  }
  return [...files.sort(), ...writeTypes(await loadProcedure(folder))];
}
