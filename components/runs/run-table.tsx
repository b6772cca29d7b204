import type { ReactNode } from "react";
import type { RunSummary } from "../../core/api/runs.ts";
import { formatDuration } from "../../core/display/format-number.ts";
import { Link, PlainLink } from "../ui/link.tsx";
import { BatchLink, PartLink, ProcedureLink, StationLink, UnitLink } from "../ui/name-links.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { paths } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { RunFlags } from "./run-flags.tsx";

export function OperatorLink({ operator }: { operator: string }) {
  return <Link href={paths.runs({ operators: operator })}>{operator}</Link>;
}

const COLUMNS = {
  run: {
    header: "Run",
    sortBy: "outcome",
    cell: (run) => (
      <PlainLink href={paths.run(run.id)} className="group flex items-center gap-2 rounded-xs">
        <span className="sm:min-w-16">
          <OutcomeBadge outcome={run.outcome} />
        </span>
        <span className="font-mono text-accent text-xs group-hover:underline max-sm:sr-only">{run.id.slice(0, 8)}</span>
      </PlainLink>
    ),
    className: "w-0",
  },
  unit: {
    header: "Serial number",
    sortBy: "serial_number",
    cell: (run) => (
      <span className="flex items-center gap-1.5">
        <UnitLink serial={run.unit.serial_number} />
        <span className="flex gap-1 max-sm:hidden">
          <RunFlags run={run} />
        </span>
      </span>
    ),
  },
  procedure: { header: "Procedure", cell: (run) => <ProcedureLink procedure={run.procedure} /> },
  part: { header: "Part", sortBy: "part_number", hideBelow: "md", cell: (run) => <PartLink part={run.unit.part} /> },
  batch: {
    header: "Batch",
    hideBelow: "xl",
    cell: ({ unit }) => unit.batch && <BatchLink number={unit.batch.number} />,
  },
  station: {
    header: "Station",
    hideBelow: "md",
    cell: (run) => run.created_by_station && <StationLink station={run.created_by_station} />,
  },
  duration: {
    header: "Duration",
    sortBy: "duration",
    align: "right",
    hideBelow: "sm",
    cell: (run) => formatDuration(run.duration_ms),
  },
  started: {
    header: "Started",
    sortBy: "started_at",
    align: "right",
    cell: (run) => (
      <Link href={paths.run(run.id)} className="text-muted">
        <Time value={run.started_at} />
      </Link>
    ),
  },
} satisfies Record<string, Column<RunSummary>>;

interface RunTableProps {
  runs: RunSummary[];
  label?: string;
  /** Columns that would only repeat what the page is about. */
  without?: (keyof typeof COLUMNS)[];
  /** The page reads `sort_by` and `sort_order` from its URL. */
  sortable?: boolean;
  extra?: Column<RunSummary>;
  empty?: ReactNode;
}

/** Stands in for the serial number, beside which the flags usually are. */
const FLAGS: Column<RunSummary> = {
  header: "Flags",
  hideHeader: true,
  hideBelow: "sm",
  cell: (run) => (
    <span className="flex gap-1">
      <RunFlags run={{ ...run, unit: { ...run.unit, sample: null } }} />
    </span>
  ),
};

export function RunTable({ runs, label = "Runs", without = [], sortable, extra, empty }: RunTableProps) {
  const ofOneUnit = without.includes("unit");
  const columns = Object.entries<Column<RunSummary>>(COLUMNS).map(([name, column]): Column<RunSummary> | false => {
    if (without.some((left) => left === name)) return name === "unit" && FLAGS;
    // A phone has room for three columns.
    const givesWay = (name === "procedure" && !ofOneUnit) || (name === "started" && extra);
    return { ...column, sortBy: sortable ? column.sortBy : undefined, hideBelow: givesWay ? "sm" : column.hideBelow };
  });
  return (
    <Table
      label={label}
      rows={runs}
      rowKey={(run) => run.id}
      columns={[...columns, extra ?? false]}
      defaultSort={{ by: "started_at", order: "desc" }}
      empty={empty}
    />
  );
}
