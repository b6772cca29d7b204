import { MonitorPlay } from "lucide-react";
import type { StationSummary } from "../../core/api/stations.ts";
import { formatCount } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { ButtonLink } from "../ui/button.tsx";
import { ProcedureLink, StationLink } from "../ui/name-links.tsx";
import { paths } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { describeSkew, isSkewed, StateBadge } from "./station-state.tsx";

function Activity({ station: { online, report, last_seen_at } }: { station: StationSummary }) {
  if (!online) {
    return (
      last_seen_at && (
        <span className="text-muted">
          Last seen <Time value={last_seen_at} />
        </span>
      )
    );
  }
  const [unit, ...others] = report?.units.filter(({ outcome }) => outcome === null) ?? [];
  if (!unit) return <span className="text-muted">Idle</span>;
  return (
    <>
      Testing <span className="font-medium">{unit.serial_number}</span>
      {others.length > 0 && ` and ${others.length} more`}
    </>
  );
}

function Warnings({ station: { report, clock_skew_ms } }: { station: StationSummary }) {
  return (
    <>
      {report?.problem && (
        <Badge tone="fail" title={report.problem}>
          Needs attention
        </Badge>
      )}
      {!!report?.parked_count && <Badge tone="fail">{formatCount(report.parked_count)} parked</Badge>}
      {report?.releases.some(({ pending }) => pending?.state === "failed") && <Badge tone="fail">Release failed</Badge>}
      {isSkewed(clock_skew_ms) && <Badge tone="warn">Clock {describeSkew(clock_skew_ms)}</Badge>}
    </>
  );
}

/** Without `linked` the names are plain text, for a role that may open only the screens. */
export function StationTable({ stations, linked }: { stations: StationSummary[]; linked: boolean }) {
  const columns: Column<StationSummary>[] = [
    { header: "Name", className: "font-medium", cell: (row) => (linked ? <StationLink station={row} /> : row.name) },
    {
      header: "State",
      cell: (row) => (
        <span className="flex flex-wrap gap-1">
          <StateBadge state={row.state} />
          <Warnings station={row} />
        </span>
      ),
    },
    { header: "Now", hideBelow: "sm", cell: (row) => (row.last_seen_at ? <Activity station={row} /> : null) },
    {
      header: "Procedures",
      hideBelow: "md",
      wrap: true,
      cell: ({ procedures: [first, ...others] }) =>
        first && (
          <>
            {linked ? <ProcedureLink procedure={first} /> : first.name}
            {others.length > 0 && <span className="text-muted"> and {others.length} more</span>}
          </>
        ),
    },
    { header: "Queued", align: "right", hideBelow: "sm", cell: (row) => row.report && formatCount(row.queued_runs) },
    { header: "Agent", hideBelow: "md", className: "text-muted", cell: (row) => row.agent_version },
    {
      header: "Screen",
      hideHeader: true,
      align: "right",
      cell: ({ id, name, online }) =>
        online && (
          <ButtonLink size="small" href={paths.stationScreen(id)} aria-label={`Screen of ${name}`}>
            <MonitorPlay /> Screen
          </ButtonLink>
        ),
    },
  ];
  return <Table label="Stations" columns={columns} rows={stations} rowKey={(row) => row.id} />;
}
