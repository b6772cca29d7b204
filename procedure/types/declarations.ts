/** The declarations that give `Context<"key">` the names of one procedure. */
import { type Component, VALUE_KINDS } from "../../core/format/components.ts";
import type { Measurement } from "../../core/format/measurement.ts";
import type { Entry, Phase, Plug, Procedure } from "../../core/format/procedure.ts";
import { allEntries, allPhases, stagesOf } from "../../core/format/walk.ts";
import { resolveFile } from "../check-references.ts";
import { readBytes } from "../files/read-bytes.ts";
import { scanNames } from "../source-names.ts";
import { driverType } from "./driver-type.ts";
import { literals, type Members, merged, objectType, typeOfValues } from "./type-text.ts";

function measurementType({ x_axis, y_axis, dimensions }: Measurement): string {
  if (dimensions) return "J.Points";
  if (y_axis) return `J.Series<${literals(y_axis.map(({ key }) => key))}>`;
  return x_axis ? "J.Series" : "J.MeasuredValue";
}

function componentType({ type, is_input, required }: Component): string {
  if (!is_input) return "J.DisplayValue";
  const kind = VALUE_KINDS[type];
  // Not the declared options, since `ui.set` may replace them.
  if (kind === "choices") return "J.Input<string[]>";
  return `J.Input<${kind === "number" || kind === "boolean" ? kind : "string"}${required ? "" : " | undefined"}>`;
}

/** Where a row makes the keys, the code spells them at run time, and so any key has to be allowed. */
function membersType(perPhase: Members[], hasOpenKeys: boolean): string {
  const members = merged(perPhase.flat());
  const differs = perPhase.some((own) => own.length !== members.length);
  return differs || hasOpenKeys ? "Record<string, J.Unchecked>" : objectType(members);
}

function phaseType(phases: Phase[], isPreview: boolean): string {
  const rows = phases.flatMap(({ row }) => (row === undefined ? [] : [row]));
  const hasPlaceholder = isPreview && phases.some((phase) => phase.measurements.some(({ name }) => name.includes("{")));
  const measurements = phases.map(
    (phase): Members => phase.measurements.map((spec) => [spec.key, measurementType(spec)]),
  );
  const ui = phases.map(
    (phase): Members => phase.ui?.components.map((component) => [component.key, componentType(component)]) ?? [],
  );
  return objectType([
    ["measurements", membersType(measurements, hasPlaceholder)],
    ["ui", membersType(ui, false)],
    ["row", isPreview ? "J.Unchecked" : rows.length > 0 ? typeOfValues(rows) : "undefined"],
  ]);
}

/** The rows of a `for_each` share one function, so they also share a key: that of the family. */
function phaseMembers(entries: Entry[]): Members {
  const byKey = new Map<string, Phase[]>();
  for (const phase of allPhases(entries)) {
    for (const key of new Set([phase.family ?? phase.key, phase.key])) {
      if (!byKey.get(key)?.push(phase)) byKey.set(key, [phase]);
    }
  }
  const previews = allEntries(entries).flatMap((entry) =>
    entry.kind === "generated" ? allPhases([entry.preview]) : [],
  );
  return merged([
    ...[...byKey].map(([key, phases]): Members[number] => [key, phaseType(phases, false)]),
    ...previews.map((phase): Members[number] => [phase.key, phaseType([phase], true)]),
  ]);
}

function plugType({ code, driver, config }: Plug, folder: string): string {
  if (driver) return driverType(driver, config);
  if (code?.language !== "typescript") return "J.UntypedPlug";
  const file = resolveFile(folder, code.file);
  const name = code.name ?? scanNames(readBytes(file).toString("utf8"), "typescript").find(code);
  const specifier = /^(~|\/|[A-Za-z]:)/.test(code.file) ? file : code.file.replace(/^(?!\.\.\/)/, "./");
  return `(typeof import(${JSON.stringify(specifier)}))[${JSON.stringify(name)}]`;
}

export function declarationsOf(procedure: Procedure, folder: string): string {
  // Of a plug's alternatives, the first is the one that phases are written against.
  const plugs = procedure.plugs.filter((plug, index, all) => all.findIndex(({ key }) => key === plug.key) === index);
  const parameters = Object.entries(procedure.parameters);
  const body = objectType([
    ["plugs", objectType(plugs.map((plug) => [plug.key, plugType(plug, folder)]))],
    [
      "parameters",
      objectType(parameters.map(([key, value]) => [key, value === null ? "J.Unchecked" : typeOfValues([value])])),
    ],
    ["phases", objectType(phaseMembers(stagesOf(procedure)))],
  ]);
  return [
    "// Written by `jigline types`. Run it again after a change to the procedure.",
    'import type * as J from "jigline";',
    "",
    'declare module "jigline" {',
    `  interface ProcedureTypes ${body.replaceAll("\n", "\n  ")}`,
    "}",
    "",
  ].join("\n");
}
