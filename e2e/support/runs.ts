import { randomUUID } from "node:crypto";
import type { InputOf } from "../../core/api/table.ts";

export type RunInput = InputOf<"runs.create">;
type PhaseInput = NonNullable<RunInput["phases"]>[number];

const TIMES = { started_at: "2026-03-02T08:00:00.000Z", ended_at: "2026-03-02T08:00:30.500Z" };

/** The least that `POST /runs` takes, for a new unit. */
export function runOf(procedure_id: string, fields: Partial<RunInput> = {}): RunInput {
  return {
    procedure_id,
    outcome: "PASS",
    serial_number: `SN-${randomUUID()}`,
    part_number: "PCB-1",
    ...TIMES,
    ...fields,
  };
}

export function phaseOf(
  name: string,
  measurements: PhaseInput["measurements"] = [],
  fields: Partial<PhaseInput> = {},
): PhaseInput {
  return { name, outcome: "PASS", ...TIMES, measurements, ...fields };
}

/** The times of a run on the given day of March 2026. */
export function onDay(day: number, seconds = 30): Pick<RunInput, "started_at" | "ended_at"> {
  const start = Date.UTC(2026, 2, day, 8);
  return { started_at: new Date(start).toISOString(), ended_at: new Date(start + seconds * 1000).toISOString() };
}
