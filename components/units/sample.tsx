import type { RunSummary } from "../../core/api/runs.ts";
import { Badge } from "../ui/badge.tsx";
import type { ChoiceFilter } from "../ui/filters/filter.ts";

export type Sample = RunSummary["unit"]["sample"];

const LABELS = { golden: "Golden", failing: "Known bad", ignored: "Ignored" };

export const SAMPLE_OPTIONS = Object.entries({ production: "Production", ...LABELS }).map(([value, label]) => ({
  value,
  label,
}));

export const SAMPLE_FILTER: ChoiceFilter = {
  kind: "choice",
  name: "samples",
  label: "Sample",
  options: SAMPLE_OPTIONS,
};

export function SampleBadge({ sample }: { sample: Sample }) {
  return (
    sample && (
      <Badge tone="accent" title="A reference sample, left out of yield.">
        {LABELS[sample]}
      </Badge>
    )
  );
}
