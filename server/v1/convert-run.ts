import { dateOf } from "../../core/api/fields.ts";
import { millisecondsOf } from "../../core/api/iso-duration.ts";
import type { V1Run } from "../../core/api/v1.ts";

type Item<List> = NonNullable<List> extends (infer Each)[] ? Each : never;

function iso(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
}

function fromPhase({ start_time_millis, end_time_millis, measurements, ...phase }: Item<V1Run["phases"]>) {
  return {
    ...phase,
    started_at: iso(start_time_millis),
    ended_at: iso(end_time_millis),
    measurements: measurements?.map(({ outcome: sent, validators, ...measurement }) => {
      const outcome = sent === "PASS" || sent === "FAIL" ? sent : "UNSET";
      // Of several validators on a failed measurement, v1 does not say which failed.
      const each = outcome === "FAIL" && validators?.length !== 1 ? "UNSET" : outcome;
      return { ...measurement, outcome, validators: validators?.map((expression) => ({ expression, outcome: each })) };
    }),
  };
}

function fromStep(step: Item<V1Run["steps"]>) {
  const { name, measurement_value: measured_value, measurement_unit: units } = step;
  const outcome = step.step_passed ? "PASS" : "FAIL";
  const started = dateOf(step.started_at).getTime();
  const measurement = {
    name,
    outcome,
    measured_value,
    units,
    lower_limit: step.limit_low,
    upper_limit: step.limit_high,
  };
  return {
    ...{ name, outcome, started_at: iso(started), ended_at: iso(started + millisecondsOf(step.duration)) },
    measurements: measured_value == null ? [] : [measurement],
  };
}

/** The body of a v2 upload. Times that are left out come from the phases, or else from the clock. */
export function convertRun(run: V1Run, procedure_id: string): object {
  const phases = [...(run.phases ?? []).map(fromPhase), ...(run.steps ?? []).map(fromStep)];
  const times = phases.flatMap((phase) => [phase.started_at, phase.ended_at].map(Date.parse)).sort((a, b) => a - b);
  const started = run.started_at ? dateOf(run.started_at).getTime() : (times[0] ?? Date.now());
  const ended = run.duration ? started + millisecondsOf(run.duration) : Math.max(started, times.at(-1) ?? started);
  const { serial_number, part_number, revision: revision_number, batch_number } = run.unit_under_test;
  return {
    ...{ procedure_id, serial_number, part_number, revision_number, batch_number, phases },
    outcome: run.run_passed ? "PASS" : "FAIL",
    started_at: iso(started),
    ended_at: iso(ended),
    procedure_version: run.procedure_version,
    sub_units: run.sub_units?.map((unit) => unit.serial_number),
    logs: run.logs?.map((log) => ({ ...log, source_file: log.source_file ?? "", line_number: log.line_number ?? 0 })),
  };
}
