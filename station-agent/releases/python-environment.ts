import fs from "node:fs";
import path from "node:path";
import { type Manifest, wheelsOf } from "../../core/deployments/manifest.ts";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { findPython, interpreterIn } from "../../procedure/python-interpreter.ts";
import { type ProgramOptions, runProgram } from "../../procedure/run-program.ts";
import { writeStored } from "../../procedure/stored-file.ts";

const OFFLINE_INSTALL = ["install", "--no-index", "--no-deps", "--no-cache-dir", "--disable-pip-version-check"];

/** The Python that the wheels were chosen for comes first, unless the station names its own. */
async function createEnvironment(folder: string, version: string | null, options: ProgramOptions): Promise<void> {
  const create = (python: string) => runProgram(python, ["-I", "-m", "venv", "--clear", folder], options);
  const usual = () => create(findPython(options.cwd));
  await (version && !process.env.JIGLINE_PYTHON ? create(`python${version}`).catch(usual) : usual());
}

/**
 * Makes a virtual environment of the artifact's wheels, with no package index. Resolves to its interpreter, or to
 * nothing where there are no wheels and the station's own Python will do.
 */
export async function preparePython(
  { folder, files }: { folder: string; files: string },
  manifest: Manifest,
  signal: AbortSignal,
): Promise<string | undefined> {
  const wheels = wheelsOf(manifest);
  if (wheels.length === 0) return undefined;
  const environment = path.join(folder, "python");
  const interpreter = interpreterIn(environment);
  // An environment cannot be moved into place once it is whole, so this file is written last to say that it is.
  const receipt = path.join(environment, "installed.json");
  if (fs.existsSync(receipt) && fs.existsSync(interpreter)) return interpreter;
  try {
    const options = { cwd: files, signal };
    await createEnvironment(environment, manifest.python_version, options);
    await runProgram(interpreter, ["-I", "-m", "pip", "--isolated", ...OFFLINE_INSTALL, ...wheels], options);
  } catch (cause) {
    throw new JiglineError("release_unprepared", `Its Python packages could not be installed: ${messageOf(cause)}`, {
      cause,
      suggestion: `The station needs Python ${manifest.python_version} with its venv module, or change the procedure's target.`,
    });
  }
  await writeStored(receipt, { wheels });
  return interpreter;
}
