import type { Entry, Phase } from "../../core/format/procedure.ts";
import { allPhases } from "../../core/format/walk.ts";
import type { EventOf } from "../../core/run/events.ts";
import type { FinishedPhase } from "../workers/protocol.ts";
import type { Cancellation } from "./cancellation.ts";
import type { Lane } from "./lane.ts";
import type { PlugRack } from "./plug-rack.ts";

/** Where an entry runs, and what can end it. */
export interface Flow {
  lane: Lane;
  rack: PlugRack;
  /** Ends a running phase. */
  kill: Cancellation;
  /** Keeps further phases from starting, and closes open prompts. */
  halt: Cancellation;
  /** In teardown no outcome stops anything. */
  isTeardown: boolean;
  /** Which repeat of the groups around it this is, from 0. */
  round: number;
}

export function mainFlow(lane: Lane, rack: PlugRack): Flow {
  return { lane, rack, kill: lane.abort, halt: lane.halt, isTeardown: false, round: 0 };
}

/** Teardown never gets the cancellation that ended the run. */
export function teardownFlow(flow: Flow): Flow {
  return { ...flow, kill: flow.lane.force, halt: flow.lane.force, isTeardown: true };
}

/** Its measurements read as null, so that a teardown which looks at one still gets to switch the power off. */
function notRun({ measurements }: Phase): FinishedPhase {
  const unset = measurements.map(({ key }) => [key, { value: null }]);
  return { outcome: "skip", duration_ms: 0, measurements: Object.fromEntries(unset) };
}

export function skipAll(entries: readonly Entry[], lane: Lane, reason: EventOf<"phase_skipped">["reason"]): void {
  for (const phase of allPhases(entries)) {
    const { key } = phase;
    lane.emit({ type: "phase_skipped", phase_key: key, reason });
    if (!lane.finishedPhase(key)) lane.noteFinished(key, () => notRun(phase));
  }
}
