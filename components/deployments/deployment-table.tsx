import type { DeploymentSummary } from "../../core/api/deployments.ts";
import { formatBytes, formatDuration } from "../../core/display/format-number.ts";
import type { Option } from "../ui/fields.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { RowActions } from "./deployment-controls.tsx";
import { buildMilliseconds, DeploymentLink, EnvironmentBadges, SourceLine, StatusBadge } from "./deployment-marks.tsx";

function StationCount({ stations }: Pick<DeploymentSummary, "stations">) {
  const active = stations.filter((station) => station.active).length;
  return (
    <span
      title={stations.map(({ name }) => name).join(", ")}
      className={stations.some(({ error }) => error) ? "font-medium text-fail" : undefined}
    >
      {active === stations.length ? active : `${active} of ${stations.length}`}
    </span>
  );
}

function buildTime(row: DeploymentSummary): string | undefined {
  const milliseconds = buildMilliseconds(row);
  if (row.promoted_from_id) return "Promoted";
  return milliseconds === undefined ? undefined : formatDuration(milliseconds);
}

const FIGURE = { align: "right", className: "text-muted" } as const;

const COLUMNS: Column<DeploymentSummary>[] = [
  { header: "Deployment", cell: ({ id }) => <DeploymentLink id={id} /> },
  { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
  { header: "Environment", hideBelow: "sm", cell: (row) => <EnvironmentBadges of={row} /> },
  { header: "Source", hideBelow: "md", cell: (row) => <SourceLine of={row} /> },
  {
    header: "Stations",
    align: "right",
    cell: ({ stations }) => (stations.length > 0 ? <StationCount stations={stations} /> : null),
  },
  { header: "Build", ...FIGURE, hideBelow: "xl", cell: buildTime },
  { header: "Size", ...FIGURE, hideBelow: "xl", cell: ({ artifact_size_bytes: size }) => size && formatBytes(size) },
  { header: "Created", ...FIGURE, hideBelow: "lg", cell: (row) => <Time value={row.deployed_at} to="minute" /> },
];

/** `stations` are all of the site's. */
export function DeploymentTable({ rows, stations }: { rows: DeploymentSummary[]; stations: Option[] }) {
  const actions: Column<DeploymentSummary> = {
    header: "Actions",
    hideHeader: true,
    align: "right",
    cell: (row) => <RowActions deployment={row} stations={stations} />,
  };
  return <Table label="Deployments" columns={[...COLUMNS, actions]} rows={rows} rowKey={({ id }) => id} />;
}
