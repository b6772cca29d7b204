import { refusal } from "../core/format/problems.ts";
import { allEntries, allPhases, codeRefsOf, stagesOf } from "../core/format/walk.ts";
import { resolveFile } from "./check-references.ts";
import { type LoadedProcedure, loadProcedure } from "./load.ts";

/** Finds a syntax error or an import of nothing now, and not with a unit in the fixture. */
async function compileTypeScript({ procedure, folder }: LoadedProcedure): Promise<void> {
  const files = codeRefsOf(procedure).flatMap(({ language, file }) =>
    language === "typescript" ? resolveFile(folder, file) : [],
  );
  if (files.length === 0) return;
  const { bundleProcedure } = await import("./bundle.ts");
  await bundleProcedure(folder, files);
}

/** Loads a procedure and compiles its TypeScript, running none of it. `strict` refuses warnings too. */
export async function checkProcedure(target: string, { strict = false } = {}) {
  const loaded = await loadProcedure(target);
  const { procedure, warnings } = loaded;
  await compileTypeScript(loaded);
  if (strict && warnings.length > 0) throw refusal("invalid_procedure", warnings);
  const phases = allPhases(stagesOf(procedure));
  const generators = allEntries(stagesOf(procedure)).filter((entry) => entry.kind === "generated");
  return {
    name: procedure.name,
    version: procedure.version,
    phases: phases.length + generators.length,
    measurements: phases.reduce((count, phase) => count + phase.measurements.length, 0),
    plugs: new Set(procedure.plugs.map(({ key }) => key)).size,
    slots: procedure.execution.slots.length,
    warnings,
  };
}
