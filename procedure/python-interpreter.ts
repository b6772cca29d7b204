import fs from "node:fs";
import path from "node:path";
import { JiglineError } from "../core/errors/error.ts";

const WINDOWS = process.platform === "win32";
const IN_ENVIRONMENT = WINDOWS ? "Scripts/python.exe" : "bin/python";
const ON_PATH = WINDOWS ? ["python.exe", "py.exe"] : ["python3", "python"];

export function pythonUnavailable(cause: string): JiglineError {
  return new JiglineError("python_unavailable", `This procedure needs Python, but ${cause}`, {
    suggestion:
      "Install Python 3.10 or later and put it on PATH, or set JIGLINE_PYTHON to an interpreter or a virtual environment.",
  });
}

export function interpreterIn(environment: string): string {
  return path.join(environment, IN_ENVIRONMENT);
}

/** The interpreter to start first. It may be a version manager's shim, so the first worker reports the real one. */
export function findPython(folder: string, given = process.env.JIGLINE_PYTHON): string {
  if (given) {
    const named = path.resolve(given);
    const found = [interpreterIn(named), named, ...onPath(given)].find(isFile);
    if (!found) throw pythonUnavailable(`${given} is neither an interpreter nor a virtual environment.`);
    return found;
  }
  const environments = [path.join(folder, ".venv"), path.join(folder, "venv"), process.env.VIRTUAL_ENV];
  const inEnvironments = environments.flatMap((root) => (root ? [interpreterIn(root)] : []));
  const found = [...inEnvironments, ...ON_PATH.flatMap(onPath)].find(isFile);
  if (!found) throw pythonUnavailable(`there is no ${ON_PATH[0]} on PATH.`);
  return found;
}

function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.resolve(folder, name));
}

function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
