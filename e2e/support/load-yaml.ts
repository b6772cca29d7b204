import { type ErrorFields, isJiglineError } from "../../core/errors/error.ts";
import { type LoadedProcedure, loadProcedure } from "../../procedure/load.ts";
import { type Files, scratchFolder } from "./scratch.ts";

/** Loads a procedure from a new folder that holds it and `files`. */
export function loadYaml(yaml: string | Uint8Array, files: Files = {}): Promise<LoadedProcedure> {
  return loadProcedure(scratchFolder({ "procedure.yaml": yaml, ...files }));
}

/** `4:5 Unknown key "x". Did you mean "y"?` */
export function problemLine({ position, message, suggestion }: ErrorFields): string {
  return `${position?.line}:${position?.column} ${message} ${suggestion ?? ""}`.trim();
}

/** Each reason why the procedure is refused. Empty if it loads. */
export async function refusalsOf(yaml: string | Uint8Array, files: Files = {}): Promise<string[]> {
  try {
    await loadYaml(yaml, files);
    return [];
  } catch (error) {
    if (!isJiglineError(error, "invalid_procedure")) throw error;
    return (error.problems ?? []).map(problemLine);
  }
}
