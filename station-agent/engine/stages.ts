import type { Entry } from "../../core/format/procedure.ts";
import { mainFlow, teardownFlow } from "./flow.ts";
import type { Lane } from "./lane.ts";
import { isFailure } from "./next-action.ts";
import type { Stages } from "./plan.ts";
import type { PlugRack } from "./plug-rack.ts";
import { runEntries, runSetupThenMain } from "./run-entries.ts";

const isShared = (entry: Entry) => entry.scope === "execution";
const isOwn = (entry: Entry) => !isShared(entry);

async function runSlot(lane: Lane, { setup, main, teardown }: Stages, sharedRack: PlugRack): Promise<void> {
  const rack = sharedRack.inner(["slot"]);
  const flow = mainFlow(lane, rack);
  try {
    if (!(await rack.openFor(lane))) lane.halt.cancel("station_error");
    await runSetupThenMain(setup.filter(isOwn), main, flow);
    await rack.openMissing(lane);
    await runEntries(teardown.filter(isOwn), teardownFlow(flow));
    await rack.openMissing(lane);
  } finally {
    await rack.closeFor(lane, false);
  }
}

async function runSlots(lanes: readonly Lane[], run: (lane: Lane) => Promise<void>): Promise<void> {
  if (lanes[0]?.around.procedure.execution.strategy === "slot_first") for (const lane of lanes) await run(lane);
  else await Promise.all(lanes.map(run));
}

/** Shared setup, then each slot's setup, main and teardown, then shared teardown, each within its plugs' lives. */
export async function runStages(
  shared: Lane,
  lanes: readonly Lane[],
  stages: Stages,
  { rack, keepStationPlugs }: { rack: PlugRack; keepStationPlugs: boolean },
): Promise<void> {
  const flow = mainFlow(shared, rack.inner([]));
  try {
    if (!(await rack.openFor(shared))) shared.halt.cancel("station_error");
    const prepared = await runEntries(stages.setup.filter(isShared), flow);
    const reason = isFailure(prepared.outcome) ? "setup_failed" : shared.halt.reason;
    if (reason) for (const lane of lanes) lane.halt.cancel(reason);
    await runSlots(lanes, (lane) => runSlot(lane, stages, rack));
    await rack.openMissing(shared);
    await runEntries(stages.teardown.filter(isShared), teardownFlow(flow));
    await rack.openMissing(shared);
  } finally {
    await rack.closeFor(shared, keepStationPlugs);
  }
}
