import type { Json } from "../../core/format/json.ts";
import { onDay, phaseOf, type RunInput, runOf } from "./runs.ts";

export const RAIL = { phase_name: "Power", measurement_name: "rail" };

/** The phase Power, with a voltage held to 3.2 to 3.4 V unless told. */
export function powerPhase(value: Json, { max = 3.4, units = "V" } = {}) {
  const outcome = typeof value === "number" && value >= 3.2 && value <= max ? "PASS" : "FAIL";
  const rail = { name: "rail", outcome, measured_value: value, units, lower_limit: 3.2, upper_limit: max } as const;
  return phaseOf("Power", [rail], { outcome });
}

/** A run on a day of March 2026, whose outcome is that of its first phase. */
export function measuredRun(procedureId: string, day: number, phases: NonNullable<RunInput["phases"]>, fields = {}) {
  return runOf(procedureId, {
    ...onDay(day),
    outcome: phases[0]?.outcome === "FAIL" ? "FAIL" : "PASS",
    phases,
    ...fields,
  });
}
