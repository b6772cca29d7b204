import { errorFields } from "../../core/errors/error.ts";
import { expandGenerated } from "../../core/format/expand-generated.ts";
import type { Entry, Generated, Group, Procedure } from "../../core/format/procedure.ts";
import { SIZE_LIMITS } from "../../core/format/size-limits.ts";
import { allEntries, stagesOf } from "../../core/format/walk.ts";
import { STAGES } from "../../core/run/outcomes.ts";
import type { PlannedPhase } from "../../core/run/parts.ts";
import { FaultError } from "../workers/fault.ts";
import { BOUNDS } from "./bounds.ts";
import { withSignal } from "./cancellation.ts";
import type { Lane } from "./lane.ts";

export type Stages = Pick<Procedure, "setup" | "main" | "teardown">;

/** The name of the group that holds a generator's rows. It is shown nowhere. */
const UNNAMED = "";

type Place = Pick<PlannedPhase, "stage" | "shared" | "groups" | "supporting"> & { repeat: number };

function planned(entry: Entry, place: Place): PlannedPhase[] {
  if (entry.kind === "generated") return [];
  const repeat = place.repeat * entry.repeat;
  if (entry.kind === "phase") {
    const { key, name, description, translations, weight } = entry;
    const requirements = entry.requirements.length > 0 ? entry.requirements : undefined;
    return [
      { key, name, description, translations, weight, requirements, ...place, repeat: repeat > 1 ? repeat : undefined },
    ];
  }
  const groups = entry.name === UNNAMED ? place.groups : [...(place.groups ?? []), entry.name];
  const within = (entries: Entry[], supporting?: boolean) =>
    entries.flatMap((child) => planned(child, { ...place, groups, repeat, supporting }));
  return [...within(entry.setup, true), ...within(entry.phases, place.supporting), ...within(entry.teardown, true)];
}

export function plannedPhases(stages: Stages): PlannedPhase[] {
  return STAGES.flatMap((stage) =>
    stages[stage].flatMap((entry) =>
      planned(entry, { stage, shared: entry.scope === "execution" || undefined, repeat: 1 }),
    ),
  );
}

function groupOfRows({ key, after, scope, tags }: Generated, phases: Entry[]): Group {
  const retry = { limit: 0, delay_ms: 0, backoff: "fixed" } as const;
  return {
    kind: "group",
    key,
    name: UNNAMED,
    after,
    scope,
    tags,
    retry,
    // biome-ignore lint/suspicious/noThenProperty: the format's own key, and never a function
    then: {},
    repeat: 1,
    setup: [],
    phases,
    teardown: [],
  };
}

function whyNoRows(error: unknown): string {
  if (error instanceof FaultError) return error.fault.trace;
  const { message, problems = [] } = errorFields(error);
  return [message, ...problems.map((problem) => problem.message)].join(" ");
}

/** Calls each row generator. One that fails makes the run ERROR, and teardown is then all that runs. */
export async function withGeneratedRows(stages: Stages, lane: Lane): Promise<Stages> {
  const { procedure, workers, parameters } = lane.around;
  const taken = new Set(allEntries(stagesOf(procedure)).map((entry) => entry.key));
  const generate = async (entry: Generated): Promise<Entry[]> => {
    const rows = await withSignal(lane.abort, lane.limitMs(BOUNDS.helperCodeMs), (signal) =>
      workers.rows(entry.generator, parameters, SIZE_LIMITS.phases, signal),
    );
    const entries = expandGenerated(entry, rows, procedure, taken);
    for (const { key } of allEntries(entries)) taken.add(key);
    if (taken.size > 2 * SIZE_LIMITS.phases)
      throw new RangeError(`A run may have at most ${SIZE_LIMITS.phases} phases.`);
    return expand(entries);
  };
  const failed = (entry: Generated, error: unknown): Entry[] => {
    if (!lane.abort.reason) lane.stationError(`The rows of "${entry.name}" could not be made: ${whyNoRows(error)}`);
    lane.halt.cancel("station_error");
    return [];
  };
  const expandStages = async <Lists extends Record<string, Entry[]>>(lists: Lists): Promise<Lists> => {
    const expanded: [string, Entry[]][] = [];
    for (const [name, entries] of Object.entries(lists)) expanded.push([name, await expand(entries)]);
    return Object.fromEntries(expanded) as Lists;
  };
  const expand = async (entries: Entry[]): Promise<Entry[]> => {
    const expanded: Entry[] = [];
    for (const entry of entries) {
      if (entry.kind === "phase") expanded.push(entry);
      else if (entry.kind === "generated") {
        expanded.push(groupOfRows(entry, await generate(entry).catch((error) => failed(entry, error))));
      } else {
        const { setup, phases, teardown } = entry;
        expanded.push({ ...entry, ...(await expandStages({ setup, phases, teardown })) });
      }
    }
    return expanded;
  };
  return expandStages({ setup: stages.setup, main: stages.main, teardown: stages.teardown });
}
