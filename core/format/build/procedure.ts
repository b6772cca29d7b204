/** From a parsed document to a `Procedure`. It reads no file and runs no code. */
import { isMap } from "../json.ts";
import { keyFromName } from "../keys.ts";
import { parseLeniently } from "../parse-leniently.ts";
import type { Problems } from "../problems.ts";
import type { Execution, Procedure, Slot } from "../procedure.ts";
import { procedureSchema, type WrittenExecution } from "../schema/procedure-schema.ts";
import { SIZE_LIMITS } from "../size-limits.ts";
import { isSpelled, otherReading } from "../spelling.ts";
import { type Context, type EntryContext, TooLarge } from "./context.ts";
import { linkDependencies } from "./dependencies.ts";
import { type Draft, enabledEntries, type Inherited } from "./draft.ts";
import { buildEntries } from "./entry-list.ts";
import { buildNamed, KeyList } from "./named.ts";
import { buildPlugs } from "./plugs.ts";
import { makeKeysUnique } from "./unique-keys.ts";
import { buildField, buildUnit } from "./unit.ts";

type Written = ReturnType<typeof procedureSchema.parse>;
export type BuildOptions = Context & Pick<EntryContext, "table">;

function buildSlots(slots: WrittenExecution["slots"], problems: Problems): Slot[] {
  if (typeof slots === "number") {
    const numbers = Array.from({ length: slots }, (_, index) => String(index + 1));
    return numbers.map((number) => ({
      key: `slot_${number.padStart(String(slots).length, "0")}`,
      name: `Slot ${number}`,
    }));
  }
  if (!slots?.length) return [{ key: "default", name: "Default" }];
  const keys = new KeyList("slot", problems);
  return slots.map((written, index) => {
    const path = ["execution", "slots", index];
    const named = buildNamed(written, path, problems);
    return { ...named, key: keys.add(written.key ?? (keyFromName(named.name) || `slot_${index + 1}`), "", path) };
  });
}

function buildExecution(written: WrittenExecution | undefined, problems: Problems): Execution {
  const {
    workers = written ? 8 : 4,
    strategy = "phase_first",
    on_first_failure = "stop",
    start = "together",
  } = written ?? {};
  return { workers, strategy, on_first_failure, start, slots: buildSlots(written?.slots, problems) };
}

function buildStages(
  written: Written,
  execution: Execution,
  context: EntryContext,
): Pick<Procedure, "setup" | "main" | "teardown"> {
  const { problems } = context;
  const inherited: Inherited = {
    depth: 0,
    timeout_ms: written.execution?.timeout,
    tags: [],
    fail_on: [],
    requirements: [],
    uses: [],
  };
  const setup = buildEntries(written.setup ?? [], ["setup"], inherited, context);
  const main = buildEntries(written.main ?? [], ["main"], { ...inherited, scope: "slot" }, context);
  const teardown = buildEntries(written.teardown ?? [], ["teardown"], inherited, context);
  if (context.spent.phases * execution.slots.length > SIZE_LIMITS.slotsTimesPhases) {
    throw new TooLarge(["execution", "slots"], `Slots times phases may be at most ${SIZE_LIMITS.slotsTimesPhases}.`);
  }
  const shared = (drafts: Draft[]) => drafts.filter((draft) => draft.entry.scope === "execution");
  const own = (drafts: Draft[]) => drafts.filter((draft) => draft.entry.scope === "slot");
  for (const { entry, path, enabled } of execution.start === "independent" ? shared([...setup, ...teardown]) : []) {
    const suggestion = 'Give it "scope: slot", or move the work into a plug with "scope: station".';
    if (enabled)
      problems.error([...path, "scope"], `"${entry.key}" is shared, which "start: independent" does not allow.`, {
        suggestion,
      });
  }
  if (main.length > 0 && !main.some((draft) => draft.enabled))
    problems.warn(["main"], "Every main phase is switched off, so every run is ERROR.");
  makeKeysUnique([main, setup, teardown], problems);
  linkDependencies([shared(setup), own(setup), main, own(teardown), shared(teardown)], context);
  return {
    setup: enabledEntries([...shared(setup), ...own(setup)]),
    main: enabledEntries(main),
    teardown: enabledEntries([...own(teardown), ...shared(teardown)]),
  };
}

function warnOfLostDigits(document: unknown, problems: Problems): void {
  const parameters = isMap(document) && isMap(document.parameters) ? document.parameters : {};
  for (const [key, value] of Object.entries(parameters)) {
    if (!isSpelled(value) || typeof value.$value !== "number" || typeof otherReading(value) !== "string") continue;
    problems.warn(
      ["parameters", key],
      `${value.$text} is the number ${value.$value}.`,
      `If it is text, write "${value.$text}".`,
    );
  }
}

function assemble(written: Written, options: BuildOptions): Procedure {
  const { problems } = options;
  if (!written.main && !problems.wasDropped(["main"]))
    problems.error(["main"], '"main" is missing.', { suggestion: 'List the phases under "main".' });
  const execution = buildExecution(written.execution, problems);
  const form = { problems, slots: execution.slots };
  const unit = buildUnit(written.unit ?? {}, form);
  const { plugs, keys: plugKeys } = buildPlugs(written.plugs ?? [], options);
  const context: EntryContext = {
    ...options,
    plugKeys,
    subUnitKeys: problems.wasDropped(["unit", "sub_units"]) ? undefined : unit.sub_units.map(({ key }) => key),
    order: written.execution?.order ?? "list",
    spent: { phases: 0, values: 0, edges: 0 },
  };
  return {
    id: written.id,
    ...buildNamed(written, [], problems),
    version: written.version || undefined,
    execution,
    unit,
    operated_by: written.operated_by === undefined ? undefined : buildField(written.operated_by, ["operated_by"], form),
    parameters: written.parameters ?? {},
    requires: written.requires ?? [],
    requires_offline: written.requires_offline ?? "block",
    plugs,
    ...buildStages(written, execution, context),
  };
}

/** Runs a step of building, and reports a size limit that ends it. */
export function withinLimits<T>(problems: Problems, build: () => T): T | undefined {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    problems.error(error.path, error.message, { code: "too_large" });
    return undefined;
  }
}

/** The result may be used only if `options.problems` has gained no error. */
export function buildProcedure(document: unknown, options: BuildOptions): Procedure | undefined {
  const written = parseLeniently(procedureSchema, document, [], options.problems);
  warnOfLostDigits(document, options.problems);
  return written && withinLimits(options.problems, () => assemble(written, options));
}
