import type { Phase } from "../../core/format/procedure.ts";
import type { MeasurementResult } from "../../core/limits/result.ts";
import type { AttemptOutcome } from "../../core/run/outcomes.ts";
import { Stopper } from "../workers/abort.ts";
import { engineFault, plainFault } from "../workers/fault.ts";
import type { PhaseEnd } from "../workers/protocol.ts";
import { type AttemptVerdict, type Interruption, verdictOfEnd, withMeasurements } from "./attempt-outcome.ts";
import { startTimer } from "./cancellation.ts";
import type { Flow } from "./flow.ts";
import { Lease } from "./lease.ts";
import { afterAttempt, type Ending } from "./next-action.ts";
import { phaseJob } from "./phase-job.ts";
import { PhaseReports } from "./phase-reports.ts";
import { PhaseUi } from "./phase-ui.ts";
import { Readings } from "./readings.ts";

/** Of its timeout. Past this a phase logs a warning, which shows a tight timeout before it costs a unit. */
const WARNING_SHARE = 0.75;

export interface AttemptResult {
  outcome: AttemptOutcome;
  next: "retry" | Ending;
}

/** Emits `phase_started`. */
export function announceAttempt(phase: Phase, { lane, round }: Flow, times: { timeoutMs?: number; waitedMs?: number }) {
  const { stream } = lane.around;
  const startMs = stream.now();
  const attempt = lane.count(`attempt ${phase.key}`) + 1;
  const retry_count = lane.count(`${round} ${phase.key}`);
  const deadlineMs = times.timeoutMs === undefined ? undefined : startMs + times.timeoutMs;
  lane.emit(
    {
      type: "phase_started",
      phase_key: phase.key,
      attempt,
      retry_count,
      repeat_index: round || undefined,
      started_at: stream.timestamp(startMs),
      deadline_ms: deadlineMs,
      waited_ms: times.waitedMs,
    },
    startMs,
  );
  return { attempt, retry_count, startMs, deadlineMs };
}

/** Undefined if the flow was halted before it could start. */
export async function runAttempt(phase: Phase, flow: Flow, canRetry: boolean): Promise<AttemptResult | undefined> {
  const { code, executable, uses } = phase;
  const timeoutMs = flow.lane.limitMs(phase.timeout_ms);
  const lease = await Lease.take({ code, uses, takesWorker: Boolean(code ?? executable), timeoutMs }, flow);
  if (!lease) return undefined;
  try {
    return await new Attempt(phase, flow, lease, timeoutMs).run(canRetry);
  } finally {
    await lease.end();
  }
}

class Attempt {
  private readonly stopper = new Stopper();
  private readonly started: ReturnType<typeof announceAttempt>;
  private readonly readings: Readings;
  private readonly ui: PhaseUi;
  private interruption: Interruption | undefined;
  private deadline: { ms: number; timer: NodeJS.Timeout } | undefined;

  constructor(
    private readonly phase: Phase,
    private readonly flow: Flow,
    private readonly lease: Lease,
    private readonly timeoutMs: number | undefined,
  ) {
    this.started = announceAttempt(phase, flow, { timeoutMs, waitedMs: lease.waitedMs });
    this.readings = new Readings(phase, flow.lane);
    this.ui = new PhaseUi(phase, flow, this.readings, this.started.deadlineMs, (why) => this.interrupt(why));
  }

  async run(canRetry: boolean): Promise<AttemptResult> {
    const { phase, flow, readings } = this;
    const end = await this.runUnderDeadline();
    const ended = verdictOfEnd(end, this.interruption, phase.fail_on, canRetry);
    const judged = await readings.finish(ended.outcome, this.timeoutMs);
    const verdict = withMeasurements(ended, judged);
    const next = afterAttempt(verdict, phase.then, flow.lane.around.procedure.execution.on_first_failure, canRetry);
    this.finish(verdict, end, next === "retry", judged.unannounced);
    return { outcome: verdict.outcome, next };
  }

  private interrupt(interruption: Interruption): void {
    this.interruption ??= interruption;
    this.stopper.abort();
    this.ui.close(false);
  }

  private timeOut(): void {
    this.interrupt({
      outcome: "TIMEOUT",
      error: `It took more than its timeout of ${(this.timeoutMs ?? 0) / 1000} s.`,
    });
  }

  /** Blocking code can starve a timer, so the clock is read again. */
  private checkDeadline(): void {
    if (this.deadline && this.flow.lane.around.stream.now() > this.deadline.ms) this.timeOut();
  }

  /** Once a worker is at hand, since a process's start is not the phase's time. */
  private startClock(): void {
    if (this.timeoutMs === undefined) return;
    const { lane } = this.flow;
    const { stream } = lane.around;
    const ms = stream.now() + this.timeoutMs;
    const warn = (): void => {
      const message = `The phase has used ${WARNING_SHARE * 100}% of its timeout.`;
      lane.log({ type: "phase_log", phase_key: this.phase.key }, { level: "WARNING", message });
      this.deadline = { ms, timer: startTimer(Math.max(0, ms - stream.now()), () => this.timeOut()) };
    };
    this.deadline = { ms, timer: startTimer(this.timeoutMs * WARNING_SHARE, warn) };
  }

  private async runUnderDeadline(): Promise<PhaseEnd> {
    if (!this.phase.code) this.startClock();
    const stopListening = this.flow.kill.on(() =>
      this.interrupt({ outcome: "ABORTED", error: "The run was aborted." }),
    );
    this.ui.showDeclared();
    const end = await this.callFunction().catch((error): PhaseEnd => ({ kind: "crashed", fault: engineFault(error) }));
    this.checkDeadline();
    const completed = end.kind === "continue" && !this.interruption;
    const answered = completed ? this.ui.pendingAnswer() : undefined;
    // The function has returned, so other phases may have its plugs while the operator thinks.
    if (answered) await Promise.all([this.lease.end(), answered]);
    clearTimeout(this.deadline?.timer);
    stopListening();
    this.ui.close(completed);
    return end;
  }

  private async callFunction(): Promise<PhaseEnd> {
    const { phase, lease, ui } = this;
    const { lane, isTeardown } = this.flow;
    const signal = this.stopper;
    // Teardown does what it can with the plugs that are left.
    if (lease.failure && !isTeardown) return { kind: "crashed", fault: plainFault("PlugError", lease.failure) };
    const reports = new PhaseReports(phase.key, lane, this.readings, ui);
    if (phase.executable) {
      const { command, shell, working_directory: workingDirectory } = phase.executable;
      return lane.around.workers.runShell({ command, shell, workingDirectory }, (line) => reports.log(line), signal);
    }
    if (!phase.code) return { kind: "continue" };
    return lane.around.workers.run(
      phaseJob(phase, phase.code, lane, lease, this.started.retry_count),
      {
        started: () => this.startClock(),
        report: (report) => reports.take(report),
        plug: lease.broker,
        input: (key) => ui.input(key, lease),
        ask: (components, withdrawn) => ui.ask(components, withdrawn, lease),
        finished: (key) => lane.finishedPhase(key),
      },
      signal,
    );
  }

  private finish(verdict: AttemptVerdict, end: PhaseEnd, retrying: boolean, measurements: MeasurementResult[]): void {
    const { phase, readings, started } = this;
    const { lane } = this.flow;
    const { calls } = this.lease.timing;
    const endMs = lane.around.stream.now();
    const duration_ms = Math.round((endMs - started.startMs) * 1000) / 1000;
    const outcome = verdict.asks === "stop" || verdict.outcome === "ABORTED" ? "stop" : verdict.outcome.toLowerCase();
    const result = end.kind === "continue" ? end.result : undefined;
    lane.noteFinished(phase.key, describeFinished(outcome, duration_ms, result, readings));
    lane.emit(
      {
        type: "phase_finished",
        phase_key: phase.key,
        attempt: started.attempt,
        outcome: verdict.outcome,
        duration_ms,
        error: verdict.error,
        trace: verdict.trace,
        repeated: verdict.asks === "retry" || undefined,
        retrying: retrying || undefined,
        measurements: measurements.length > 0 ? measurements : undefined,
        plug_calls: calls.length > 0 ? calls : undefined,
      },
      endMs,
    );
  }
}

/** Apart from the class, so that the closure does not keep the whole attempt alive. */
function describeFinished(outcome: string, durationMs: number, result: unknown, readings: Readings) {
  return () => ({ outcome, duration_ms: Math.round(durationMs), result, measurements: readings.forLaterPhases() });
}
