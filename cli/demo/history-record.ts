/** The record that a station would have written of a planned run. The example's own limits judge its values. */
import type { Measurement } from "../../core/format/measurement.ts";
import type { Phase, Procedure } from "../../core/format/procedure.ts";
import { allPhases } from "../../core/format/walk.ts";
import { judgeMeasurement } from "../../core/limits/judge.ts";
import type { Reading } from "../../core/limits/reading.ts";
import { STAGES } from "../../core/run/outcomes.ts";
import type { RecordPhase, RunRecord } from "../../core/run/record.ts";
import { RECORD_FORMAT_VERSION } from "../../core/run/record-rules.ts";
import { derivedId } from "../../server/database/derived-id.ts";
import { type PlannedRun, STORIES } from "./history-plan.ts";

const USUAL_MS: Record<string, number> = {
  identify: 40,
  start_up: 110,
  load_regulation: 3350,
  status_lights: 2600,
  power_off: 15,
};
const RAMP_MS = Array.from({ length: 81 }, (_, sample) => sample / 4);

function rampOf({ values, random }: PlannedRun): Reading {
  const rise = (volts: number, delayMs: number) => ({
    data: RAMP_MS.map((at) => {
      const ms = (Math.max(0, at - delayMs) * 2.5) / Number(values.rise_time);
      const remaining = Math.exp(-0.62 * ms) * (Math.cos(0.6 * ms) + 1.033 * Math.sin(0.6 * ms));
      return Math.round(1000 * volts * (1 - remaining) + 20 * (random() - 0.5)) / 1000;
    }),
  });
  return {
    x_axis: { data: RAMP_MS },
    y_axis: { rail_5v: rise(Number(values.rail_5v) + 0.036, 1.5), rail_3v3: rise(3.31, 7) },
  };
}

function asItWas(spec: Measurement, { isOldVersion }: PlannedRun): Measurement {
  if (!isOldVersion || spec.key !== "idle_current") return spec;
  const expected_value = STORIES.helpfulDeployment.idleLimitBefore;
  const validators = spec.validators.map((each) =>
    each.operator === "<=" && each.is_decisive ? { ...each, expected_value } : each,
  );
  return { ...spec, validators };
}

type Attempt = Omit<RecordPhase, "name" | "started_at" | "ended_at">;

function attemptOf(phase: Phase, run: PlannedRun): Attempt {
  const measurements = phase.measurements.map(
    (spec) =>
      judgeMeasurement(asItWas(spec, run), spec.key === "ramp" ? rampOf(run) : { value: run.values[spec.key] }).result,
  );
  const failed = measurements.find(({ outcome }) => outcome === "FAIL");
  const spread = phase.key === "status_lights" ? 1 : 0.1;
  const duration_ms = Math.round((USUAL_MS[phase.key] ?? 100) * (1 + spread * (run.random() - 0.5)));
  return { outcome: failed ? "FAIL" : "PASS", error: failed?.reason, measurements, duration_ms };
}

function attemptsOf(phase: Phase, run: PlannedRun): Attempt[] {
  if (run.hasStationError && phase.key === "start_up")
    return [{ outcome: "ERROR", error: "The fixture did not answer.", duration_ms: 2000 }];
  const attempt = attemptOf(phase, run);
  if (!run.asksTwice || phase.key !== "status_lights") return [attempt];
  const slip = attemptOf(phase, { ...run, values: { ...run.values, lights: "dark" } });
  return [{ ...slip, superseded: true }, attempt];
}

/** After a phase that does not pass, only teardown runs. */
function phasesOf(procedure: Procedure, run: PlannedRun): RecordPhase[] {
  const entries: RecordPhase[] = [];
  let clock = run.startMs;
  for (const stage of STAGES) {
    for (const phase of allPhases(procedure[stage])) {
      const isStopped =
        stage !== "teardown" && entries.some(({ outcome, superseded }) => outcome !== "PASS" && !superseded);
      const unrun: Attempt = { outcome: "SKIP", ending: "not_run", error: "An earlier phase stopped the run." };
      for (const [retry_count, attempt] of (isStopped ? [unrun] : attemptsOf(phase, run)).entries()) {
        const started_at = new Date(clock).toISOString();
        clock += attempt.duration_ms ?? 0;
        entries.push({
          key: phase.key,
          name: phase.name,
          stage,
          retry_count,
          started_at,
          ended_at: new Date(clock).toISOString(),
          ...attempt,
        });
      }
    }
  }
  return entries;
}

export function recordOf(procedure: Procedure, procedureId: string, run: PlannedRun): RunRecord {
  const phases = phasesOf(procedure, run);
  const version = run.isOldVersion ? STORIES.helpfulDeployment.versionBefore : procedure.version;
  const hasFailed = phases.some(({ outcome, superseded }) => outcome === "FAIL" && !superseded);
  return {
    id: derivedId("demo run", procedureId, String(run.number)),
    format_version: RECORD_FORMAT_VERSION,
    outcome: run.hasStationError ? "ERROR" : hasFailed ? "FAIL" : "PASS",
    simulated: true,
    metadata: { source: "simulated history" },
    procedure_id: procedureId,
    procedure_version: version,
    deployment_id: derivedId("demo deployment", procedureId, version ?? ""),
    started_at: new Date(run.startMs).toISOString(),
    ended_at: (phases.at(-1) as RecordPhase).ended_at,
    serial_number: run.serial,
    part_number: "PB-100",
    revision_number: run.revision,
    batch_number: run.batch,
    operated_by: run.operator,
    slot_key: procedure.execution.slots[0]?.key,
    phases,
  };
}
