import type { RolloutDetail, RolloutFigures } from "../../core/api/rollouts.ts";
import { countOf, formatCount, formatDuration, formatPercent } from "../../core/display/format-number.ts";
import { Card } from "../ui/card.tsx";
import { Notice } from "../ui/notice.tsx";
import { type Column, Table } from "../ui/table.tsx";

/** With fewer, one bad unit moves the yield by more than three points. */
const FEW_UNITS = 30;

interface Measure {
  name: string;
  key: keyof RolloutFigures;
  format(value: number): string;
  /** Of the size of a difference. Counts are not compared. */
  formatGap?(gap: number): string;
}

const points = (gap: number): string => `${(gap * 100).toFixed(1)} points`;

const MEASURES: Measure[] = [
  { name: "First-pass yield", key: "first_pass_yield", format: formatPercent, formatGap: points },
  { name: "Cycle time, median of passes", key: "cycle_time_ms", format: formatDuration, formatGap: formatDuration },
  { name: "Error rate", key: "error_rate", format: formatPercent, formatGap: points },
  { name: "Units", key: "units", format: formatCount },
  { name: "Runs", key: "runs", format: formatCount },
];

function shown({ key, format }: Measure, figures: RolloutFigures): string | null {
  const value = figures[key];
  return value === null ? null : format(value);
}

function gapBetween({ key, formatGap }: Measure, first: RolloutFigures, rest: RolloutFigures): string | null {
  const [ours, theirs] = [first[key], rest[key]];
  if (!formatGap || ours === null || theirs === null) return null;
  return ours === theirs ? "None" : `${ours > theirs ? "+" : "−"}${formatGap(Math.abs(ours - theirs))}`;
}

export function RolloutComparison({ rollout }: { rollout: RolloutDetail }) {
  const [first, rest] = [rollout.first.figures, rollout.rest.figures];
  const columns: Column<Measure>[] = [
    { header: "Figure", wrap: true, cell: ({ name }) => name },
    { header: "First stations", align: "right", className: "font-semibold", cell: (measure) => shown(measure, first) },
    { header: "The rest", align: "right", cell: (measure) => shown(measure, rest) },
    { header: "Difference", align: "right", className: "text-muted", cell: (each) => gapBetween(each, first, rest) },
  ];
  const excluded = first.excluded_runs + rest.excluded_runs;
  const leftOut =
    excluded > 0 ? ` Left out as simulated, partial or a reference sample: ${countOf(excluded, "run")}.` : "";
  return (
    <>
      {rollout.state === "staged" && first.units < FEW_UNITS && (
        <Notice>
          The first stations have tested {countOf(first.units, "unit")} on it. With fewer than {FEW_UNITS}, a difference
          in yield may be chance.
        </Notice>
      )}
      <Card title="Side by side" description={`Runs made during the rollout.${leftOut}`} flush>
        <Table label="Side by side" columns={columns} rows={MEASURES} rowKey={({ key }) => key} />
      </Card>
    </>
  );
}
