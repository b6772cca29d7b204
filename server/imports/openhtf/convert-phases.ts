import { isMap, type Json, own } from "../../../core/format/json.ts";
import type { RecordMeasurement, RecordPhase } from "../../../core/run/record.ts";
import { convertMeasurement } from "./convert-measurement.ts";
import { type HtfPhase, isoOf, textOf } from "./record-schema.ts";

type Ending = Pick<RecordPhase, "outcome" | "ending" | "error" | "docstring">;

export function phaseName({ name, codeinfo }: HtfPhase): string {
  return name || codeinfo?.name || "phase";
}

/** A result's name, null for a timeout, empty for an abort, or an exception. Undefined where the record has none. */
function resultOf({ result }: HtfPhase): Json | undefined {
  if (isMap(result)) return "phase_result" in result ? (result.phase_result as Json) : undefined;
  return (Array.isArray(result) ? result[0] : result) ?? undefined;
}

function exceptionEnding({ exc_type, exc_val, exc_tb }: Record<string, Json>): Ending {
  const type = /'(.+)'/.exec(textOf(exc_type))?.[1] ?? textOf(exc_type);
  return {
    outcome: "ERROR",
    error: [type, textOf(exc_val)].filter(Boolean).join(": "),
    docstring: textOf(exc_tb) || undefined,
  };
}

/** For the records of 2016, whose phases have no outcome. */
function inferredOutcome(result: Json | undefined, measurements: RecordMeasurement[]): Ending["outcome"] {
  if (result === "SKIP") return "SKIP";
  if (result !== undefined && !/^(CONTINUE|FAIL\w*)$/.test(textOf(result))) return "ERROR";
  const unchecked = ({ outcome, validators }: RecordMeasurement) =>
    outcome === "FAIL" || (outcome === "UNSET" && validators);
  return textOf(result).startsWith("FAIL") || measurements.some(unchecked) ? "FAIL" : "PASS";
}

function endingOf(phase: HtfPhase, measurements: RecordMeasurement[]): Ending {
  const result = resultOf(phase);
  const recorded = (["PASS", "FAIL", "SKIP", "ERROR"] as const).find((outcome) => outcome === phase.outcome);
  const outcome = recorded ?? inferredOutcome(result, measurements);
  if (result === "REPEAT" && recorded !== "ERROR") return { outcome: "SKIP", ending: "repeated" };
  if (outcome !== "ERROR") return { outcome };
  if (isMap(result)) return exceptionEnding(result as Record<string, Json>);
  if (result === null) return { outcome: "FAIL", ending: "timeout", error: "The phase timed out." };
  if (result === "") return { outcome, ending: "aborted", error: "The run was aborted." };
  // OpenHTF calls this an error, but it is the phase's judgement of the unit and no fault of the station.
  return result === "STOP" ? { outcome: "FAIL", error: "The phase stopped the run." } : { outcome };
}

function measurementsOf({ measurements, measured_values }: HtfPhase): RecordMeasurement[] {
  return Object.entries(measurements ?? {}).map(([name, source]) =>
    convertMeasurement(name, { measured_value: own(measured_values ?? undefined, name), ...source }),
  );
}

/** Attempts have no number. A phase that is merely listed twice looks the same, but has no cause to be repeated. */
function isRepeatOf(phase: HtfPhase, before: HtfPhase | undefined): boolean {
  if (!before || phaseName(before) !== phaseName(phase) || before.descriptor_id !== phase.descriptor_id) return false;
  const { force_repeat, repeat_on_measurement_fail, repeat_on_timeout } = before.options ?? {};
  if (force_repeat || resultOf(before) === "REPEAT") return true;
  return Boolean(
    before.outcome === "FAIL" ? repeat_on_measurement_fail : resultOf(before) === null && repeat_on_timeout,
  );
}

export function convertPhases(phases: HtfPhase[], runStartMillis: number): RecordPhase[] {
  let repeats = 0;
  return phases.map((phase, index) => {
    repeats = isRepeatOf(phase, phases[index - 1]) ? repeats + 1 : 0;
    const next = phases[index + 1];
    const measurements = measurementsOf(phase);
    const { docstring, ...ending } = endingOf(phase, measurements);
    const started = phase.start_time_millis ?? runStartMillis;
    // Under force_repeat every pass counts. Otherwise only the last does.
    const place = phase.options?.force_repeat
      ? { repeat_index: repeats, retry_count: 0 }
      : { retry_count: repeats, superseded: (next && isRepeatOf(next, phase)) || undefined };
    return {
      name: phaseName(phase),
      key: phaseName(phase),
      ...ending,
      ...place,
      started_at: isoOf(started),
      ended_at: isoOf(Math.max(started, phase.end_time_millis ?? started)),
      docstring: docstring ?? phase.codeinfo?.docstring ?? undefined,
      groups: phase.subtest_name ? [phase.subtest_name] : undefined,
      measurements,
    };
  });
}
