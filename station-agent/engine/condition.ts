import { JiglineError } from "../../core/errors/error.ts";
import type { CodeRef, Group, Phase } from "../../core/format/procedure.ts";
import { faultSummary } from "../workers/fault.ts";
import type { PhaseListener } from "../workers/handles.ts";
import type { PhaseEnd } from "../workers/protocol.ts";
import { announceAttempt } from "./attempt.ts";
import { helperLimitMs } from "./bounds.ts";
import { withSignal } from "./cancellation.ts";
import { type Flow, skipAll } from "./flow.ts";
import { Lease } from "./lease.ts";
import { type Ending, stopByPolicy } from "./next-action.ts";
import { phaseJob } from "./phase-job.ts";

async function noPrompt(): Promise<never> {
  throw new JiglineError("invalid_argument", "A run_if cannot ask the operator.", {
    suggestion: "Ask in an earlier phase, and read that phase's measurement here.",
  });
}

async function evaluate(entry: Phase | Group, code: CodeRef, flow: Flow): Promise<PhaseEnd | undefined> {
  const { lane } = flow;
  const phase = entry.kind === "phase" ? entry : undefined;
  const timeoutMs = lane.limitMs(phase?.timeout_ms);
  const lease = await Lease.take({ code, uses: phase?.uses ?? [], takesWorker: true, timeoutMs }, flow);
  if (!lease) return undefined;
  const listener: PhaseListener = {
    report: (report) => report.type === "log" && lane.log({ type: "phase_log", phase_key: entry.key }, report),
    plug: lease.broker,
    input: noPrompt,
    ask: noPrompt,
    finished: (key) => lane.finishedPhase(key),
  };
  const job = { ...phaseJob(entry, code, lane, lease, 0), condition: true };
  const run = (signal: AbortSignal) => lane.around.workers.run(job, listener, signal);
  return withSignal(flow.kill, timeoutMs && helperLimitMs(timeoutMs), run).finally(() => lease.end());
}

function whyUnusable(end: PhaseEnd): { error: string; trace?: string } {
  if (end.kind === "interrupted") return { error: "Its run_if did not return in time." };
  const fault = "fault" in end ? end.fault : undefined;
  if (fault) return { error: `Its run_if failed: ${faultSummary(fault)}`, trace: fault.trace };
  return { error: "Its run_if must return true or false." };
}

/** Undefined if the entry is to run. A condition that cannot be told is an ERROR, never a quiet skip. */
export async function checkCondition(entry: Phase | Group, code: CodeRef, flow: Flow): Promise<Ending | undefined> {
  const { lane } = flow;
  const end = await evaluate(entry, code, flow);
  if (end?.kind === "condition" && end.holds) return undefined;
  if (!end || end.kind === "condition" || flow.kill.reason) {
    skipAll([entry], lane, end?.kind === "condition" ? "run_if" : (flow.halt.reason ?? "aborted"));
    return {};
  }
  const why = whyUnusable(end);
  if (entry.kind === "phase") {
    const { attempt } = announceAttempt(entry, { ...flow, round: flow.round * entry.repeat }, {});
    lane.emit({ type: "phase_finished", phase_key: entry.key, attempt, outcome: "ERROR", duration_ms: 0, ...why });
  } else {
    lane.stationError(`${entry.name}: ${why.error}`);
    skipAll([entry], lane, "station_error");
  }
  return { outcome: "ERROR", stop: stopByPolicy("ERROR", lane.around.procedure.execution.on_first_failure) };
}
