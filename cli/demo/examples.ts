import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../../core/errors/error.ts";
import type { Procedure } from "../../core/format/procedure.ts";
import { loadProcedure } from "../../procedure/load.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { openEngine } from "../../station-agent/engine/engine.ts";
import { Journal } from "../../station-agent/journal/journal.ts";

export const DEMO_PLUG_TAGS = ["simulator"];
export const FIRST_EXAMPLE = "power-board";

export interface Example {
  folder: string;
  procedure: Procedure;
}

/** Opening an engine finds what is missing, such as Python, and runs none of the procedure's code. */
async function tryOut(folder: string, dataFolder: string): Promise<Example> {
  const { procedure } = await loadProcedure(folder);
  const engine = await openEngine({ procedure, folder, journal: new Journal(dataFolder), plugTags: DEMO_PLUG_TAGS });
  await engine.close();
  return { folder, procedure };
}

/** The shipped examples that can run on this computer, the power board first, and why each of the others cannot. */
export async function findExamples(dataFolder: string): Promise<{ examples: Example[]; leftOut: string[] }> {
  const others = fs.readdirSync(packagePath("examples")).filter((name) => name !== FIRST_EXAMPLE);
  const folders = [FIRST_EXAMPLE, ...others.sort()].map((name) => packagePath("examples", name));
  const examples: Example[] = [];
  const leftOut: string[] = [];
  for (const folder of folders.filter((each) => fs.existsSync(path.join(each, "procedure.yaml")))) {
    try {
      examples.push(await tryOut(folder, dataFolder));
    } catch (error) {
      leftOut.push(`The example ${path.basename(folder)} is left out: ${messageOf(error)}`);
    }
  }
  return { examples, leftOut };
}
