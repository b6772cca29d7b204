"use client";

import { useEffect, useState } from "react";
import type { RankedMeasurement } from "../../core/api/analytics-measurements.ts";
import { api } from "../ui/api.ts";
import { useUrlQuery } from "../ui/use-url-query.ts";

const FIGURES = {
  first_pass_yield: "First-pass yield",
  final_yield: "Final yield",
  retest_rate: "Retest rate",
  run_yield: "Run yield",
  cycle_time: "Cycle time",
};

const KEYS = ["figure", "phase_name", "measurement_name"] as const;
type Subject = Partial<Record<(typeof KEYS)[number], string | null>>;

const valueOfSubject = (subject: Subject) => JSON.stringify(KEYS.map((key) => subject[key] ?? null));

/** The measurements come after the page, which does not wait for them. */
function useMeasurements(procedure_id: string): RankedMeasurement[] {
  const [measurements, setMeasurements] = useState<RankedMeasurement[]>([]);
  useEffect(() => {
    api.analytics.measurements({ procedure_id, days: 30, sort_by: "name" }).then(
      ({ data }) => setMeasurements(data),
      () => setMeasurements([]),
    );
  }, [procedure_id]);
  return measurements;
}

export function SubjectChoice({ procedureId, current }: { procedureId: string; current: string }) {
  const { query, change } = useUrlQuery();
  const measurements = useMeasurements(procedureId);
  const option = (subject: Subject, label: string) => ({ value: valueOfSubject(subject), label });
  const groups = {
    Yield: Object.entries(FIGURES).map(([figure, label]) => option({ figure }, label)),
    Measurements: measurements.map((each) => option(each, `${each.label} (${each.phase_name})`)),
    Phases: [...new Set(measurements.map(({ phase_name }) => phase_name))].map((phase_name) =>
      option({ phase_name }, phase_name),
    ),
  };
  const value = valueOfSubject(
    query.has("phase_name")
      ? { phase_name: query.get("phase_name"), measurement_name: query.get("measurement_name") }
      : { figure: query.get("figure") ?? "first_pass_yield" },
  );
  const isListed = Object.values(groups).some((options) => options.some((each) => each.value === value));

  function choose(chosen: string): void {
    const [figure = null, phase_name = null, measurement_name = null]: (string | null)[] = JSON.parse(chosen);
    change({ figure, phase_name, measurement_name });
  }

  return (
    <select
      aria-label="What to compare"
      className="control max-w-72"
      value={value}
      onChange={({ target }) => choose(target.value)}
    >
      {!isListed && <option value={value}>{current}</option>}
      {Object.entries(groups).map(([heading, options]) => (
        <optgroup key={heading} label={heading}>
          {options.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}
