import type { ChangedUnit, TrialResult } from "../../core/api/analytics-trials.ts";
import { countOf, formatCount, formatNumber, formatPercent } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { Card } from "../ui/card.tsx";
import { Link } from "../ui/link.tsx";
import { Notice } from "../ui/notice.tsx";
import { paths } from "../ui/paths.ts";
import { StatTile, StatTiles } from "../ui/stat-tile.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";

const CHANGES = {
  newly_failing: { tone: "fail", words: "Would fail" },
  newly_passing: { tone: "pass", words: "Would pass" },
  stopped_early: { tone: "warn", words: "Cannot be judged" },
} as const;

const COLUMNS: Column<ChangedUnit>[] = [
  {
    header: "Serial number",
    wrap: true,
    cell: ({ run_id, serial_number }) => (
      <Link href={paths.run(run_id)} className="font-medium">
        {serial_number}
      </Link>
    ),
  },
  { header: "Verdict", cell: ({ change }) => <Badge tone={CHANGES[change].tone}>{CHANGES[change].words}</Badge> },
  { header: "Measurement", hideBelow: "md", cell: ({ measurement_name }) => measurement_name, className: "text-muted" },
  {
    header: "Value",
    align: "right",
    cell: ({ value, units }) =>
      value === null ? null : `${typeof value === "number" ? formatNumber(value, 12) : value} ${units ?? ""}`,
  },
  {
    header: "Tested",
    align: "right",
    hideBelow: "sm",
    cell: ({ started_at }) => <Time value={started_at} to="minute" />,
  },
];

export function TrialTiles({ result }: { result: TrialResult }) {
  const { units, first_pass_yield, newly_failing, newly_passing, stopped_early } = result;
  return (
    <StatTiles>
      <StatTile
        label="First-pass yield would be"
        value={formatPercent(result.first_pass_yield_with_limits)}
        detail={`It was ${formatPercent(first_pass_yield)}, of ${countOf(units, "unit")}`}
      />
      <StatTile
        label="Would fail"
        value={formatCount(newly_failing)}
        tone={newly_failing ? "fail" : undefined}
        detail="Units that passed"
      />
      <StatTile
        label="Would pass"
        value={formatCount(newly_passing)}
        tone={newly_passing ? "pass" : undefined}
        detail="Units that failed"
      />
      <StatTile
        label="Cannot be judged"
        value={formatCount(stopped_early)}
        tone={stopped_early ? "warn" : undefined}
        detail={
          stopped_early
            ? `Stopped early. Yield at best ${formatPercent(result.first_pass_yield_at_best)}`
            : "Their run stopped early"
        }
      />
    </StatTiles>
  );
}

export function NotTried({ limits }: { limits: TrialResult["not_tried"] }) {
  if (limits.length === 0) return null;
  return (
    <Notice tone="warn" title="Not in these figures">
      {limits.map(({ phase_name, measurement_name, reason }) => (
        <p key={`${phase_name} ${measurement_name}`}>
          {measurement_name} ({phase_name}): {reason}
        </p>
      ))}
    </Notice>
  );
}

export function ChangedUnits({ result }: { result: TrialResult }) {
  const { changed, not_reached, not_measured } = result;
  const total = result.newly_failing + result.newly_passing + result.stopped_early;
  const remarks = [
    changed.length < total && `The latest ${formatCount(changed.length)} of ${formatCount(total)}.`,
    not_reached > 0 &&
      `${countOf(not_reached, "other unit")} failed before the value was measured, and would still fail.`,
    not_measured > 0 && `${countOf(not_measured, "unit")} passed with no value to judge.`,
  ].filter(Boolean);
  return (
    <Card title="Units that would change" description={remarks.join(" ")} flush>
      <Table
        label="Units that would change"
        columns={COLUMNS}
        rows={changed}
        rowKey={({ run_id }) => run_id}
        empty={<p className="py-8 text-center text-muted">No past unit would change its verdict.</p>}
      />
    </Card>
  );
}
