import { split } from "../../core/api/run-filters.ts";
import { RUN_OUTCOMES } from "../../core/run/outcomes.ts";
import { type Filter, optionsByName, optionsOf } from "../ui/filters/filter.ts";
import { SAMPLE_FILTER } from "../units/sample.tsx";

type Named = { id: string; name: string };

export const OUTCOME_OPTIONS = optionsOf(RUN_OUTCOMES.toReversed());

export const METADATA_FILTER: Filter = {
  kind: "text",
  name: "metadata",
  label: "Metadata",
  hint: 'JSON, such as {"line": {"in": ["A"]}}',
  single: true,
  extra: true,
};

const COUNTED_OPTIONS = [
  { value: "first", label: "First runs" },
  { value: "retest", label: "Retests" },
  { value: "all", label: "First runs and retests" },
];

function flag(name: string, label: string): Filter {
  const options = [
    { value: "true", label: "Only" },
    { value: "false", label: "Left out" },
  ];
  return { kind: "choice", name, label, options, single: true, extra: true };
}

/** The filters of `GET /runs`. A page about one procedure or station leaves that list out. */
export function runFilters({ procedures, stations }: { procedures?: Named[]; stations?: Named[] }): Filter[] {
  const lists = [
    { name: "procedure_ids", label: "Procedure", rows: procedures },
    { name: "created_by_station_ids", label: "Station", rows: stations },
  ].flatMap(({ rows, ...filter }): Filter[] =>
    rows ? [{ kind: "choice", ...filter, options: optionsByName(rows) }] : [],
  );
  return [
    { kind: "choice", name: "outcomes", label: "Outcome", options: OUTCOME_OPTIONS },
    ...lists,
    { kind: "time", from: "started_after", to: "started_before", label: "Started" },
    { kind: "text", name: "serial_numbers", label: "Serial number", extra: true },
    { kind: "text", name: "part_numbers", label: "Part", extra: true },
    { kind: "text", name: "revision_numbers", label: "Revision", extra: true },
    { kind: "text", name: "batch_numbers", label: "Batch", extra: true },
    { kind: "text", name: "operators", label: "Operator", extra: true },
    { kind: "text", name: "slot_keys", label: "Slot", extra: true },
    { kind: "text", name: "failed_phase", label: "Failed phase", single: true, extra: true },
    { kind: "text", name: "failed_measurement", label: "Failed measurement", single: true, extra: true },
    { kind: "text", name: "retried_phase", label: "Retried phase", single: true, extra: true },
    { kind: "text", name: "measured", label: "Measurement", hint: "Its key", single: true, extra: true },
    { kind: "text", name: "in_phase", label: "In phase", single: true, extra: true },
    { kind: "text", name: "value_min", label: "Value from", single: true, extra: true },
    { kind: "text", name: "value_below", label: "Value below", single: true, extra: true },
    { kind: "text", name: "value_text", label: "Value is", hint: "A text, true or false", single: true, extra: true },
    { kind: "choice", name: "counted", label: "In yield", options: COUNTED_OPTIONS, single: true, extra: true },
    { kind: "choice", name: "lacking", label: "Has no", options: optionsOf(split.options), extra: true },
    { kind: "duration", from: "duration_min", to: "duration_max", label: "Duration", extra: true },
    { kind: "text", name: "procedure_versions", label: "Version", extra: true },
    { kind: "text", name: "deployment_ids", label: "Deployment", hint: "Ids, one a line", extra: true },
    {
      kind: "choice",
      name: "environments",
      label: "Environment",
      options: optionsOf(["production", "preview", "development"]),
      extra: true,
    },
    { ...SAMPLE_FILTER, extra: true },
    flag("marginal", "Marginal"),
    flag("partial", "Partial"),
    flag("simulated", "Simulated"),
    { kind: "time", from: "created_after", to: "created_before", label: "Uploaded", extra: true },
    { kind: "text", name: "ids", label: "Run", hint: "Ids, one a line", extra: true },
    METADATA_FILTER,
  ];
}
