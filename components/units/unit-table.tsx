import { CircuitBoard } from "lucide-react";
import type { OutputOf } from "../../core/api/table.ts";
import { countOf } from "../../core/display/format-number.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import { PlainLink } from "../ui/link.tsx";
import { BatchLink, PartLink, ProcedureLink, UnitLink } from "../ui/name-links.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { paths } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { SampleBadge } from "./sample.tsx";

type Unit = OutputOf<"units.list">["data"][number];

const COLUMNS: Column<Unit>[] = [
  {
    header: "Serial number",
    sortBy: "serial_number",
    cell: (unit) => (
      <span className="flex items-center gap-1.5">
        <UnitLink serial={unit.serial_number} />
        <SampleBadge sample={unit.sample} />
      </span>
    ),
  },
  { header: "Part", sortBy: "part_number", hideBelow: "sm", cell: (unit) => <PartLink part={unit.part} /> },
  { header: "Batch", hideBelow: "md", cell: ({ batch }) => batch && <BatchLink number={batch.number} /> },
  { header: "Assembly", hideBelow: "xl", cell: assemblyOf },
  {
    header: "Last run",
    sortBy: "last_run_at",
    cell: ({ last_run: run }) =>
      run && (
        <PlainLink href={paths.run(run.id)} className="flex items-center gap-2 rounded-xs text-muted hover:text-accent">
          <OutcomeBadge outcome={run.outcome} />
          <Time value={run.started_at} to="minute" />
        </PlainLink>
      ),
  },
  {
    header: "Procedure",
    sortBy: "last_run_procedure",
    hideBelow: "md",
    cell: ({ last_run }) => last_run && <ProcedureLink procedure={last_run.procedure} />,
  },
  {
    header: "First seen",
    sortBy: "created_at",
    align: "right",
    hideBelow: "lg",
    className: "text-muted",
    cell: (unit) => <Time value={unit.created_at} to="day" />,
  },
];

function assemblyOf({ parent, children }: Unit) {
  if (parent)
    return (
      <>
        <span className="text-muted">in</span> <UnitLink serial={parent.serial_number} />
      </>
    );
  return children.length > 0 ? countOf(children.length, "sub-unit") : null;
}

export function UnitTable({ units }: { units: Unit[] }) {
  return (
    <Table
      label="Units"
      columns={COLUMNS}
      rows={units}
      rowKey={(unit) => unit.id}
      defaultSort={{ by: "created_at", order: "desc" }}
    />
  );
}

export function NoUnits() {
  return (
    <EmptyState icon={CircuitBoard} title="No units yet">
      A unit appears with its first run. Test one at a station, or add one by hand under Units.
    </EmptyState>
  );
}
