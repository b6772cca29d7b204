import { dateOf } from "../../../core/api/fields.ts";
import type { RunUpload } from "../../../core/api/runs.ts";
import type { RecordPhase, RunRecord } from "../../../core/run/record.ts";
import { countingPhases, type YieldRole, yieldRoleOf } from "../../../core/run/yield-role.ts";
import { type SplitMeasurement, splitMeasurement } from "../stored-measurement.ts";

const LARGEST_INT = 2 ** 31 - 1;

export interface PhaseRow {
  name: string;
  outcome: RecordPhase["outcome"];
  startedMs: number;
  endedMs: number;
  retryCount: number;
  isFinal: boolean;
  detail: object | null;
}

export interface RunRows {
  yieldRole: YieldRole;
  phases: PhaseRow[];
  measurements: { phasePosition: number; phase: PhaseRow; split: SplitMeasurement }[];
}

export function orNull(detail: object): object | null {
  return Object.values(detail).some((value) => value !== undefined) ? detail : null;
}

export function rowsOf(upload: RunUpload): RunRows {
  // The two differ only in the old limit fields, which these rules never read.
  const record = upload as RunRecord;
  const counting = new Set<unknown>(countingPhases(record));
  const rows: RunRows = { yieldRole: yieldRoleOf(record), phases: [], measurements: [] };
  for (const source of upload.phases ?? []) {
    const { name, outcome, started_at, ended_at, retry_count, measurements, ...detail } = source;
    const retryCount = Math.min(retry_count ?? 0, LARGEST_INT);
    const phase: PhaseRow = {
      name,
      outcome,
      startedMs: dateOf(started_at).getTime(),
      endedMs: dateOf(ended_at).getTime(),
      retryCount,
      isFinal: counting.has(source),
      detail: orNull(retryCount === LARGEST_INT ? { ...detail, retry_count } : detail),
    };
    const phasePosition = rows.phases.push(phase) - 1;
    for (const measurement of measurements ?? []) {
      rows.measurements.push({ phasePosition, phase, split: splitMeasurement(measurement) });
    }
  }
  return rows;
}
