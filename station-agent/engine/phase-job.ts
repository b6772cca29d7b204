import type { CodeRef, Group, Phase } from "../../core/format/procedure.ts";
import type { PhaseJob } from "../workers/protocol.ts";
import type { Lane } from "./lane.ts";
import type { Lease } from "./lease.ts";

const SHARED_SLOT_ID = "<shared>";

/** With one slot, a shared phase sees its unit. With several, there is no one unit to see. */
function factsOf(lane: Lane) {
  const [only, second] = lane.followers;
  return only && !second ? only.facts : { ...lane.facts, operated_by: (only ?? lane).facts.operated_by };
}

export function phaseJob(
  entry: Phase | Group,
  target: CodeRef,
  lane: Lane,
  lease: Lease,
  retryCount: number,
): PhaseJob {
  const { unit, operated_by } = factsOf(lane);
  const components = entry.kind === "phase" ? entry.ui?.components : undefined;
  return {
    target,
    phase: { key: entry.key, name: entry.name },
    run: {
      id: lane.slot?.run_id,
      slot_id: lane.slot?.key ?? SHARED_SLOT_ID,
      job_id: `${lane.slot?.run_id ?? lane.around.id}.${lane.count("job")}`,
      retry_count: retryCount,
      retry_limit: entry.retry.limit === "unlimited" ? null : entry.retry.limit,
      operated_by,
    },
    unit: unit ?? {},
    parameters: lane.around.parameters,
    row: entry.row,
    inputs: components?.flatMap(({ is_input, key }) => (is_input ? key : [])),
    plugs: lease.methods(),
  };
}
