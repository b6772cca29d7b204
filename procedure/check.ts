import { refusal } from "../core/format/problems.ts";
import { allEntries, allPhases, stagesOf } from "../core/format/walk.ts";
import { loadProcedure } from "./load.ts";

/** Loads a procedure and compiles its TypeScript, running none of it. `strict` refuses warnings too. */
export async function checkProcedure(target: string, { strict = false } = {}) {
  const loaded = await loadProcedure(target);
  const { procedure, warnings } = loaded;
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
