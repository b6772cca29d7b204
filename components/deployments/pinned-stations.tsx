import type { PinnedStation } from "../../core/api/deployments.ts";
import { Badge } from "../ui/badge.tsx";
import { StationLink } from "../ui/name-links.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { DeploymentLink } from "./deployment-marks.tsx";

type Row = PinnedStation & { deployment_id?: string | null };

function State({ active, error, online }: PinnedStation) {
  if (active) return <Badge tone="accent">Active</Badge>;
  if (!error) return <Badge>{online ? "Swapping between units" : "Waiting for the station"}</Badge>;
  return (
    <>
      <Badge tone="fail">Failed</Badge> <span className="text-fail">{error}</span>
    </>
  );
}

export function PinnedStations({ label, stations, empty }: { label: string; stations: Row[]; empty: string }) {
  const columns: (Column<Row> | false)[] = [
    { header: "Station", className: "font-medium", cell: (row) => <StationLink station={row} /> },
    stations.some((row) => "deployment_id" in row) && {
      header: "Pinned to",
      cell: ({ deployment_id }) => deployment_id && <DeploymentLink id={deployment_id} />,
    },
    { header: "State", wrap: true, cell: (row) => (row.deployment_id === null ? null : <State {...row} />) },
  ];
  const none = <p className="px-4 py-3 text-muted">{empty}</p>;
  return <Table label={label} columns={columns} rows={stations} rowKey={({ id }) => id} empty={none} />;
}
