/** Lists, groups and phases, with their conditions, repeats and retries. */
import { messageOf } from "../../core/errors/error.ts";
import type { Entry, Group, Phase } from "../../core/format/procedure.ts";
import { allPhases, childrenOf } from "../../core/format/walk.ts";
import { runAttempt } from "./attempt.ts";
import { Cancellation, pause } from "./cancellation.ts";
import { checkCondition } from "./condition.ts";
import { type Flow, skipAll, teardownFlow } from "./flow.ts";
import { afterGroup, combine, type Ending, endsRepeats, isFailure, mayRetry, retryDelayMs } from "./next-action.ts";
import { schedule } from "./schedule.ts";

/** Never rejects, so that teardown is reached even after a fault in the engine itself. */
export function runEntries(entries: readonly Entry[], flow: Flow): Promise<Ending> {
  return schedule(entries, async (entry) => {
    const ending = await runEntry(entry, flow).catch((error: unknown): Ending => {
      flow.lane.stationError(`"${entry.name}" could not be run: ${messageOf(error)}`);
      return { outcome: "ERROR", stop: "phase" };
    });
    if (ending.stop && !flow.isTeardown) flow.halt.cancel("stopped");
    return ending;
  });
}

function skipped(entry: Entry, { lane, halt }: Flow): Ending {
  skipAll([entry], lane, halt.reason ?? "stopped");
  return {};
}

async function runEntry(entry: Entry, flow: Flow): Promise<Ending> {
  // The plan has put rows in the place of each generator.
  if (entry.kind === "generated") return {};
  if (flow.halt.reason) return skipped(entry, flow);
  const refusal = entry.run_if && (await checkCondition(entry, entry.run_if, flow));
  if (refusal) return refusal;
  let ending: Ending = {};
  for (let index = 0; index < entry.repeat; index++) {
    if (index > 0) await pause(0, flow.halt);
    if (index > 0 && (flow.halt.reason || (endsRepeats(ending) && !flow.isTeardown))) {
      return combine(ending, skipped(entry, flow));
    }
    const round = entry.repeat === 1 ? flow : { ...flow, round: flow.round * entry.repeat + index };
    if (index > 0 && entry.kind === "group") announceRestart(entry, flow);
    ending = combine(ending, await (entry.kind === "phase" ? runPhase(entry, round) : runGroup(entry, round)));
  }
  return ending;
}

async function runPhase(phase: Phase, flow: Flow): Promise<Ending> {
  let last: Ending | undefined;
  for (let retries = 0; ; retries++) {
    const attempt = await runAttempt(phase, flow, mayRetry(phase.retry, retries));
    if (!attempt) return combine(last ?? {}, skipped(phase, flow));
    if (attempt.next !== "retry") return attempt.next;
    last = { outcome: attempt.outcome };
    await pause(retryDelayMs(phase.retry, retries + 1), flow.halt);
  }
}

function announceRestart(group: Group, { lane }: Flow): void {
  lane.emit({ type: "group_restarted", group_key: group.key, phase_keys: allPhases([group]).map(({ key }) => key) });
}

async function runGroup(group: Group, flow: Flow): Promise<Ending> {
  const { lane, halt } = flow;
  const { stream, procedure } = lane.around;
  const startMs = stream.now();
  for (let retries = 0; ; retries++) {
    const inner = await runGroupOnce(group, flow);
    const finished = {
      outcome: (inner.outcome ?? "SKIP").toLowerCase(),
      duration_ms: Math.round(stream.now() - startMs),
    };
    lane.noteFinished(group.key, () => ({ ...finished, measurements: {} }));
    const canRetry = mayRetry(group.retry, retries) && !halt.reason;
    const next = afterGroup(inner, group.then, procedure.execution.on_first_failure, canRetry);
    if (next !== "retry") return next;
    await pause(retryDelayMs(group.retry, retries + 1), halt);
    if (halt.reason) return inner;
    announceRestart(group, flow);
  }
}

async function runGroupOnce(group: Group, flow: Flow): Promise<Ending> {
  if (flow.halt.reason) {
    skipAll(childrenOf(group), flow.lane, flow.halt.reason);
    return {};
  }
  const inside = { ...flow, halt: new Cancellation(flow.halt) };
  const body = await runSetupThenMain(group.setup, group.phases, inside);
  inside.halt.detach();
  if (group.teardown.length > 0) await flow.rack.openMissing(flow.lane);
  return combine(body, await runEntries(group.teardown, teardownFlow(flow)));
}

/** A failed setup skips main, whatever `then` and `on_first_failure` say. */
export async function runSetupThenMain(setup: readonly Entry[], main: readonly Entry[], flow: Flow): Promise<Ending> {
  const prepared = await runEntries(setup, flow);
  if (!isFailure(prepared.outcome) || flow.isTeardown) return combine(prepared, await runEntries(main, flow));
  skipAll(main, flow.lane, "setup_failed");
  return prepared;
}
