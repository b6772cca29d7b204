import { validatorsOf } from "../limits/judge-with-code.ts";
import type { CodeRef, Entry, Group, Phase, Procedure } from "./procedure.ts";

/** The outermost entries of all three stages, in order. */
export function stagesOf({ setup, main, teardown }: Pick<Procedure, "setup" | "main" | "teardown">): Entry[] {
  return [...setup, ...main, ...teardown];
}

export function childrenOf({ setup, phases, teardown }: Group): Entry[] {
  return [...setup, ...phases, ...teardown];
}

/** The entries and all within them, each group before its own. */
export function allEntries(entries: readonly Entry[]): Entry[] {
  return entries.flatMap((entry) => (entry.kind === "group" ? [entry, ...allEntries(childrenOf(entry))] : entry));
}

export function allPhases(entries: readonly Entry[]): Phase[] {
  return allEntries(entries).filter((entry) => entry.kind === "phase");
}

function codeOf(entry: Entry): (CodeRef | undefined)[] {
  if (entry.kind === "generated")
    return [
      entry.generator,
      ...allEntries([entry.preview])
        .flatMap(codeOf)
        .filter((code) => !code?.file.includes("{")),
    ];
  if (entry.kind === "group") return [entry.run_if];
  const measured = entry.measurements.flatMap((spec) => [
    spec.transform,
    ...validatorsOf(spec).map(({ check }) => check),
  ]);
  return [entry.code, entry.run_if, ...measured];
}

/** Every reference to the procedure's code, once each, those of all plug alternatives included. */
export function codeRefsOf(procedure: Procedure): CodeRef[] {
  const all = [...procedure.plugs.map((plug) => plug.code), ...allEntries(stagesOf(procedure)).flatMap(codeOf)];
  const present = all.filter((code) => code !== undefined);
  return [...new Map(present.map((code) => [`${code.file}:${code.name}`, code])).values()];
}
