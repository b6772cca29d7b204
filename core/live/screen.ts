/**
 * The operator screen's protocol. It is the same from the agent itself and through the server's relay.
 *
 * The station emits `update`, and sends no other until the screen has acknowledged it. What happens meanwhile is
 * merged into the next one, so a slow screen sees fewer live values and never falls behind. The first update is a
 * snapshot. An update comes at least once a second, which is the heartbeat.
 *
 * The screen emits `command` with a `ScreenCommand`, and is acknowledged with a `Reply`.
 * A refused connection is a `connect_error` whose `data` is an `ErrorFields`.
 */
import { z } from "zod";
import { runEventSchema } from "../run/events.ts";
import { reduce } from "../run/reducer.ts";
import type { RunState } from "../run/state.ts";
import { type SelectedProcedure, type StationView, stationView } from "./view.ts";

export const HEARTBEAT_MS = 1000;
/** After an update that is not acknowledged in this time, the next is a snapshot. */
export const UPDATE_TIMEOUT_MS = 10_000;
/** The server's namespace for remote screens, opened with `auth: {station_id}`. The agent uses the default one. */
export const RELAY_NAMESPACE = "/screen";
/** After `pairing_required`: POST `{code}` here as JSON, and connect again. A refusal is an `ErrorFields`. */
export const PAIRING_PATH = "/pair";
export const PAIRING_CODE_LENGTH = 8;

const screenAccess = z.object({
  /** False for someone who may only watch. */
  can_control: z.boolean(),
  /** See `assetUrl`. */
  asset_base: z.string(),
});
export type ScreenAccess = z.output<typeof screenAccess>;

export const screenUpdate = z.object({
  /** The agent's clock, in milliseconds since 1970. */
  now: z.number(),
  /** Marks a snapshot: all that came before is forgotten. */
  access: screenAccess.optional(),
  view: stationView.optional(),
  /** Whole states, by execution id. */
  runs: z.record(z.string(), z.custom<RunState>()).optional(),
  /** What followed each state. Merging leaves gaps in `seq`. */
  events: z.record(z.string(), z.array(runEventSchema)).optional(),
  /** The present `elapsed_ms` of each execution that is still running. */
  elapsed: z.record(z.string(), z.number()).optional(),
});
export type ScreenUpdate = z.output<typeof screenUpdate>;

export interface ScreenState extends ScreenAccess {
  now: number;
  view: StationView;
  /** The executions that `view.slots` name. */
  runs: Record<string, RunState>;
}

/** Pure, and keeps the identity of what did not change. Undefined until a snapshot has come. */
export function applyUpdate(state: ScreenState | undefined, update: ScreenUpdate): ScreenState | undefined {
  const before = update.access && update.view ? { ...update.access, view: update.view, runs: {} } : state;
  if (!before) return undefined;
  const view = update.view ?? before.view;
  const known: Record<string, RunState> = { ...before.runs, ...update.runs };
  const runs: Record<string, RunState> = {};
  for (const { run: id } of view.slots) {
    const last = id === null ? undefined : known[id];
    if (id === null || !last || id in runs) continue;
    const events = update.events?.[id];
    const run = events ? reduce(last, events) : last;
    const elapsed = update.elapsed?.[id];
    runs[id] = elapsed === undefined ? run : { ...run, elapsed_ms: elapsed };
  }
  return { ...before, now: update.now, view, runs };
}

/** Where a picture of the selected procedure is served. `path` is relative to the procedure's folder. */
export function assetUrl(base: string, procedure: Pick<SelectedProcedure, "revision">, path: string): string {
  return `${base}?${new URLSearchParams({ path, revision: procedure.revision })}`;
}
