import { validatorsOf } from "../../limits/judge-with-code.ts";
import { parseBind, UNIT_FIELDS } from "../../prompts/bind.ts";
import { VALUE_KINDS } from "../components.ts";
import type { Measurement } from "../measurement.ts";
import type { Path, Problems } from "../problems.ts";
import type { Phase } from "../procedure.ts";
import type { WrittenPhase } from "../schema/entry-schema.ts";
import { buildCode } from "./code-reference.ts";
import { buildComponents, type PlacedComponent } from "./components.ts";
import { type EntryContext, refer } from "./context.ts";
import { buildMeasurements } from "./measurements.ts";

type PhaseBody = Pick<Phase, "code" | "executable" | "measurements" | "ui">;

/** `measurementKeys` is undefined where a fault has left the list incomplete. */
function checkBind(
  { component, path }: PlacedComponent,
  measurementKeys: string[] | undefined,
  context: EntryContext,
): void {
  const { bind: written, is_input, type } = component;
  if (written === undefined) return;
  const { problems, subUnitKeys } = context;
  const where = [...path, "bind"];
  const bind = parseBind(written);
  const targets = [
    ...(measurementKeys ?? []).map((key) => `measurements.${key}`),
    ...UNIT_FIELDS.map((field) => `unit.${field}`),
    ...(subUnitKeys ?? []).map((key) => `unit.sub_units.${key}`),
    "run.operated_by",
  ];
  const refuse = (message: string) =>
    problems.unknown(where, message, written, targets, [...path.slice(0, -3), "measurements"]);
  if (!is_input) problems.error(where, `A ${type} is a display, and has no answer to bind.`);
  else if (!bind) refuse(`"${written}" is nothing to bind to.`);
  else if (bind.to === "measurement" && measurementKeys?.includes(bind.key) === false) {
    refuse(`"bind" names the measurement "${bind.key}", which this phase does not declare.`);
  } else if (bind.to === "sub_unit" && subUnitKeys) {
    const key = subUnitKeys.find((known) => known.toLowerCase() === bind.key.toLowerCase());
    if (key) component.bind = `unit.sub_units.${key}`;
    else refuse(`"bind" names the sub-unit "${bind.key}", which "unit" does not declare.`);
  }
}

/** Without code, only the operator can give a measurement its value, and nothing can give a choice its options. */
function checkWithoutCode(
  measurements: Measurement[],
  placed: PlacedComponent[],
  path: Path,
  problems: Problems,
): void {
  const bound = new Set(placed.map(({ component }) => component.bind?.replace(/^measurements?\./, "")));
  for (const [index, spec] of measurements.entries()) {
    if (bound.has(spec.key) || validatorsOf(spec).length === 0 || spec.y_axis?.some((axis) => axis.data)) continue;
    const message = `Nothing can record "${spec.key}", so every unit will fail its limits.`;
    problems.warn(
      [...path, "measurements", index],
      message,
      'Give the phase "typescript" or "python", or bind an input to it.',
    );
  }
  for (const { component, path: where } of placed) {
    if (!VALUE_KINDS[component.type].startsWith("choice") || component.options?.length) continue;
    if (!problems.wasDropped([...where, "options"]))
      problems.error(where, `The ${component.type} "${component.key}" needs "options".`);
  }
}

export function buildPhaseBody(written: WrittenPhase, path: Path, context: EntryContext): PhaseBody {
  const { problems } = context;
  const { executable, measurements: listed = [] } = written;
  const code = buildCode(written, path, context);
  if (code && executable)
    problems.error([...path, "executable"], `A phase has "${code.language}" or "executable", not both.`);
  if (executable?.working_directory) {
    refer(context, {
      kind: "folder",
      file: executable.working_directory,
      path: [...path, "executable", "working_directory"],
    });
  }
  const measurements = buildMeasurements(listed, [...path, "measurements"], context);
  const placed = buildComponents(written.ui?.components ?? [], [...path, "ui", "components"], context);
  const isComplete =
    measurements.length === listed.length && (listed.length > 0 || !problems.wasDropped([...path, "measurements"]));
  for (const component of placed)
    checkBind(component, isComplete ? measurements.map(({ key }) => key) : undefined, context);
  if (!code && !["typescript", "python"].some((key) => problems.wasDropped([...path, key]))) {
    checkWithoutCode(measurements, placed, path, problems);
    const isIdle = !executable && placed.length + measurements.length === 0 && written.enabled !== false;
    if (isIdle) problems.warn(path, "This phase has no code and no prompt, so it always passes.");
  }
  const components = placed.map(({ component }) => component);
  const requires_input = written.ui?.requires_input === true || components.some((component) => component.is_input);
  return { code, executable, measurements, ui: components.length > 0 ? { components, requires_input } : undefined };
}
