import type { RunFilters } from "../../core/api/run-filters.ts";
import { invalid } from "../api/refusals.ts";
import type { Conditions } from "../database/conditions.ts";

/** SQL for a measurement's value as text: its own, or `true` or `false`. */
const VALUE_TEXT = "CASE kind WHEN 'boolean' THEN (value <> 0)::text ELSE text END";

function hasMeasurement(where: Conditions, name: string, phase: string | undefined, narrow: () => void): void {
  where.nested(
    (clause) => `EXISTS (SELECT FROM measurements WHERE run_seq = r.seq AND is_final AND ${clause})`,
    () => {
      narrow();
      where.nested(
        (clause) => `definition_id = ANY(ARRAY(SELECT id FROM measurement_definitions WHERE ${clause}))`,
        () => {
          where.compare("name", "=", name);
          where.compare("phase_name", "=", phase);
        },
      );
    },
  );
}

function filterByValue(where: Conditions, { measured, in_phase, value_min, value_below, value_text }: RunFilters) {
  if (measured === undefined) {
    if ((value_min ?? value_below ?? value_text) === undefined) return;
    throw invalid("measured", "A filter by value needs `measured`, the key of the measurement.");
  }
  hasMeasurement(where, measured, in_phase, () => {
    // Postgres holds NaN to be above every number.
    if ((value_min ?? value_below) !== undefined) where.add("kind = 'numeric' AND abs(value) < 'Infinity'");
    where.compare("value", ">=", value_min);
    where.compare("value", "<", value_below);
    where.compare(VALUE_TEXT, "=", value_text);
  });
}

/** Conditions on the phases and measurements of `runs r`. */
export function filterByResults(where: Conditions, filters: RunFilters): void {
  const { failed_phase, retried_phase, failed_measurement, in_phase } = filters;
  const hasPhase = (name: string, condition: string) =>
    where.add(`EXISTS (SELECT FROM phases WHERE run_seq = r.seq AND name = ${where.parameter(name)} AND ${condition})`);
  if (failed_phase !== undefined) hasPhase(failed_phase, "is_final AND outcome IN ('FAIL', 'ERROR')");
  if (retried_phase !== undefined) hasPhase(retried_phase, "NOT is_final");
  if (failed_measurement !== undefined)
    hasMeasurement(where, failed_measurement, in_phase, () => where.add("outcome = 'FAIL'"));
  filterByValue(where, filters);
}
