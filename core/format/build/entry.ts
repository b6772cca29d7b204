/** One phase or group, with its row already filled in. */
import { isMap } from "../json.ts";
import { keyFromName } from "../keys.ts";
import { parseLeniently } from "../parse-leniently.ts";
import type { Path } from "../problems.ts";
import type { Group, Phase } from "../procedure.ts";
import {
  groupSchema,
  phaseSchema,
  SCOPE_ALIASES,
  type WrittenGroup,
  type WrittenPhase,
} from "../schema/entry-schema.ts";
import { SIZE_LIMITS } from "../size-limits.ts";
import { plain } from "../spelling.ts";
import { allPhases, childrenOf } from "../walk.ts";
import { requireCode } from "./code-reference.ts";
import { type EntryContext, refer, TooLarge } from "./context.ts";
import { type Draft, enabledEntries, type Inherited } from "./draft.ts";
import { buildNamed } from "./named.ts";
import { buildPhaseBody } from "./phase.ts";
import { resolveUses } from "./plugs.ts";

export type BuildList = (list: unknown[], path: Path, inherited: Inherited, context: EntryContext) => Draft[];

type Written = WrittenPhase | WrittenGroup;

const DEFAULT_RETRIES = 3;

const union = (outer: string[], inner: string[] = []) => [...new Set([...outer, ...inner])];

function inherit(written: Written, outer: Inherited, path: Path, context: EntryContext) {
  const requirements = (written.requirements ?? []).map((one) => (typeof one === "string" ? { id: one } : one));
  return {
    ...outer,
    scope: outer.scope ?? SCOPE_ALIASES[written.scope ?? "slot"],
    timeout_ms: written.timeout ?? outer.timeout_ms,
    tags: union(outer.tags, written.tags),
    fail_on: union(outer.fail_on, written.fail_on),
    requirements: [...new Map([...outer.requirements, ...requirements].map((one) => [one.id, one])).values()],
    uses: union(outer.uses, resolveUses(written.uses ?? [], context.plugKeys, path, context.problems)),
  };
}

function buildCommon(written: Written, own: ReturnType<typeof inherit>, path: Path, context: EntryContext) {
  const { limit = DEFAULT_RETRIES, delay = 0, backoff = "fixed", max_delay } = written.retry ?? {};
  const named = buildNamed(written, path, context.problems);
  return {
    ...named,
    key: written.key ?? keyFromName(named.name),
    after: [],
    scope: own.scope,
    tags: own.tags,
    retry: { limit, delay_ms: delay, backoff, max_delay_ms: max_delay },
    // biome-ignore lint/suspicious/noThenProperty: the format's own key, and never a function
    then: written.then ?? {},
    repeat: written.repeat ?? 1,
    run_if: requireCode(written.run_if, [...path, "run_if"], context),
    row: own.row === undefined ? undefined : plain(own.row),
  };
}

function warnOfFlow(written: Written, entry: Phase | Group, path: Path, context: EntryContext): void {
  const { problems } = context;
  const { retry, then, result } = written;
  if (result && result.toLowerCase() !== "skip")
    problems.warn([...path, "result"], `"result: ${result}" has no effect. Only "skip" has.`);
  if (then?.pass === "stop")
    problems.warn([...path, "then", "pass"], "A run that stops here with main phases unrun is ERROR, not PASS.");
  if (retry?.backoff && retry.backoff !== "fixed" && !retry.delay)
    problems.warn([...path, "retry", "backoff"], '"backoff" has no "delay" to grow from.');
  if (retry && !Object.values(then ?? {}).includes("retry")) {
    refer(context, {
      kind: "retry",
      files: entry.kind === "phase" && entry.code ? [entry.code.file] : [],
      path: [...path, "retry"],
    });
  }
}

/** A group's `weight` is shared among its phases, in the ratio of their own. */
function shareWeight(group: Group, weight: number | undefined): void {
  if (weight === undefined) return;
  const phases = allPhases(childrenOf(group));
  const total = phases.reduce((sum, phase) => sum + phase.weight, 0);
  for (const phase of phases) phase.weight = total > 0 ? (weight * phase.weight) / total : weight / phases.length;
}

function draftOf(written: Written, entry: Phase | Group, lists: Draft[][], path: Path, context: EntryContext): Draft {
  warnOfFlow(written, entry, path, context);
  const enabled = written.enabled !== false && written.result?.toLowerCase() !== "skip";
  const dependsOn = written.depends_on ?? (context.order === "graph" ? [] : undefined);
  return { entry, path, names: [entry.key], hasWrittenKey: written.key !== undefined, dependsOn, enabled, lists };
}

function buildPhase(item: unknown, path: Path, outer: Inherited, context: EntryContext): Draft | undefined {
  const written = parseLeniently(phaseSchema, item, path, context.problems);
  if (!written) return undefined;
  const own = inherit(written, outer, path, context);
  const { timeout_ms, fail_on, requirements, uses } = own;
  const common = buildCommon(written, own, path, context);
  const body = buildPhaseBody(written, path, context);
  const phase: Phase = {
    kind: "phase",
    ...common,
    ...body,
    timeout_ms,
    fail_on,
    requirements,
    uses,
    weight: written.weight ?? 1,
  };
  return draftOf(written, phase, [], path, context);
}

function buildGroup(
  item: unknown,
  path: Path,
  outer: Inherited,
  context: EntryContext,
  buildList: BuildList,
): Draft | undefined {
  if (outer.depth >= SIZE_LIMITS.groupNesting)
    throw new TooLarge(path, `Groups may nest at most ${SIZE_LIMITS.groupNesting} deep.`);
  const written = parseLeniently(groupSchema, item, path, context.problems);
  if (!written) return undefined;
  if (!written.phases && !context.problems.wasDropped([...path, "phases"]))
    context.problems.error([...path, "phases"], '"phases" must not be empty.');
  const own = inherit(written, outer, path, context);
  const stage = (key: "setup" | "phases" | "teardown") =>
    buildList(written[key] ?? [], [...path, key], { ...own, depth: own.depth + 1 }, context);
  const [setup, phases, teardown] = [stage("setup"), stage("phases"), stage("teardown")];
  const group: Group = {
    kind: "group",
    ...buildCommon(written, own, path, context),
    setup: enabledEntries(setup),
    phases: enabledEntries(phases),
    teardown: enabledEntries(teardown),
  };
  shareWeight(group, written.weight);
  const draft = draftOf(written, group, [setup, phases, teardown], path, context);
  return { ...draft, enabled: draft.enabled && group.phases.length > 0 };
}

export function buildEntry(
  item: unknown,
  path: Path,
  outer: Inherited,
  context: EntryContext,
  buildList: BuildList,
): Draft | undefined {
  if (++context.spent.phases > SIZE_LIMITS.phases) {
    throw new TooLarge(path, `The procedure has more than ${SIZE_LIMITS.phases} phases and groups.`);
  }
  const referencesBefore = context.references.length;
  const isGroup = isMap(item) && "phases" in item;
  const draft = isGroup ? buildGroup(item, path, outer, context, buildList) : buildPhase(item, path, outer, context);
  // The code of a phase that is switched off need not exist yet.
  if (draft && !draft.enabled) context.references.length = referencesBefore;
  return draft;
}
