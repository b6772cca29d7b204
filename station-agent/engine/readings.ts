import { isDeepStrictEqual } from "node:util";
import { JiglineError } from "../../core/errors/error.ts";
import type { Phase } from "../../core/format/procedure.ts";
import { SIZE_LIMITS } from "../../core/format/size-limits.ts";
import { type Judged, judgeMeasurement, undeclaredMeasurement } from "../../core/limits/judge.ts";
import { judgeWithCode, needsCode } from "../../core/limits/judge-with-code.ts";
import type { MeasurementResult } from "../../core/limits/result.ts";
import type { AttemptOutcome } from "../../core/run/outcomes.ts";
import type { FinishedPhase } from "../workers/protocol.ts";
import type { JudgedAttempt } from "./attempt-outcome.ts";
import { helperLimitMs } from "./bounds.ts";
import { withSignal } from "./cancellation.ts";
import { asLaterPhasesSee, type Gathered, gather, type MeasurementReport, sizeOf } from "./gathered-reading.ts";
import type { Lane } from "./lane.ts";

/** A measurement is announced at once until its events have carried this many values, or this many times its size. */
const PROMPT_VALUES = 200;
const PROMPT_COPIES = 3;
/** After that it is announced this often, or less often for a long series, so that the cost stays linear. */
const LATER_MS = 500;
const LATER_MS_PER_VALUE = 0.1;

/** The measurements of one attempt. Each is judged and journalled as it comes, so that a crash keeps it. */
export class Readings {
  private readonly all = new Map<string, Gathered>();
  private readonly timers = new Map<Gathered, NodeJS.Timeout>();

  constructor(
    private readonly phase: Phase,
    private readonly lane: Lane,
  ) {
    for (const spec of phase.measurements) this.all.set(spec.key, { spec, stale: true, announced: 0 });
  }

  take(report: MeasurementReport): void {
    const gathered = this.find(report.key);
    gather(gathered, report);
    const { reading } = gathered;
    const isOnlyX = report.type === "axis" && report.axis === "x" && !reading?.y_axis;
    if (!reading || isOnlyX || this.timers.has(gathered)) return;
    const size = sizeOf(reading);
    if (gathered.announced + size <= Math.max(PROMPT_VALUES, PROMPT_COPIES * size)) {
      this.announceSoFar(gathered, size);
      return;
    }
    const later = () => {
      this.timers.delete(gathered);
      this.announceSoFar(gathered, sizeOf(reading));
    };
    this.timers.set(gathered, setTimeout(later, Math.max(LATER_MS, size * LATER_MS_PER_VALUE)));
  }

  /** A value that the function has set stands. */
  bind(key: string, value: unknown): void {
    if (this.all.get(key)?.reading?.value === undefined) this.take({ type: "value", key, value });
  }

  /** `ended` is how the function ended. Only one that ran to its end can be blamed for a missing value. */
  async finish(
    ended: AttemptOutcome,
    timeoutMs?: number,
  ): Promise<JudgedAttempt & { unannounced: MeasurementResult[] }> {
    for (const timer of this.timers.values()) clearTimeout(timer);
    const failed: MeasurementResult[] = [];
    const unannounced: MeasurementResult[] = [];
    let stopOnFail = false;
    let error: string | undefined;
    for (const gathered of this.all.values()) {
      if (!gathered.stale && gathered.result?.outcome === "PASS" && ended !== "SKIP") continue;
      const judged = await this.judge(gathered, ended, timeoutMs);
      error ??= judged.error;
      if (!gathered.reading) unannounced.push(judged.result);
      else if (!isDeepStrictEqual(judged.result, gathered.result)) this.announce(judged.result);
      gathered.result = judged.result;
      if (judged.result.outcome !== "FAIL") continue;
      failed.push(judged.result);
      stopOnFail ||= gathered.spec.stop_on_fail === true;
    }
    return { failed, stopOnFail, error, unannounced };
  }

  forLaterPhases(): FinishedPhase["measurements"] {
    return Object.fromEntries([...this.all].map(([key, gathered]) => [key, asLaterPhasesSee(gathered)]));
  }

  private find(key: string): Gathered {
    const known = this.all.get(key);
    if (known) return known;
    if (this.all.size >= SIZE_LIMITS.measurementsInPhase) {
      throw new JiglineError("too_large", `A phase may have at most ${SIZE_LIMITS.measurementsInPhase} measurements.`);
    }
    const gathered = { spec: undeclaredMeasurement(key), stale: true, announced: 0 };
    this.all.set(key, gathered);
    return gathered;
  }

  private judge({ spec, reading }: Gathered, ended: AttemptOutcome, timeoutMs?: number): Judged | Promise<Judged> {
    const { lane } = this;
    const cutShort = ended !== "PASS";
    if (ended === "SKIP") {
      const { reason: _reason, ...result } = judgeMeasurement(spec, reading, { cutShort }).result;
      return { result: { ...result, outcome: "UNSET", marginal: false } };
    }
    if (!reading || !needsCode(spec)) return judgeMeasurement(spec, reading, { cutShort });
    // An abort does not end these calls, since a value that had failed must still count as FAIL.
    return withSignal(lane.force, lane.limitMs(helperLimitMs(timeoutMs)), (signal) =>
      judgeWithCode(spec, reading, (code, value) => lane.around.workers.apply(code, value, signal), { cutShort }),
    );
  }

  private announceSoFar(gathered: Gathered, size: number): void {
    gathered.result = judgeMeasurement(gathered.spec, gathered.reading, { cutShort: true }).result;
    gathered.stale = false;
    gathered.announced += size;
    // A raw value is not in the measurement's unit, and a script must not take it for the result.
    if (!gathered.spec.transform) this.announce(gathered.result);
    else this.lane.emit({ type: "measurement_taken", phase_key: this.phase.key, measurement: gathered.result });
  }

  private announce(measurement: MeasurementResult): void {
    const { name, measured_value, units, x_axis } = measurement;
    const value = x_axis ? null : (measured_value ?? null);
    const unit = (Array.isArray(units) ? units.at(-1) : units) ?? null;
    this.lane.emit({ type: "measurement_recorded", phase_key: this.phase.key, name, value, unit, measurement });
  }
}
