import type { YieldFigures } from "../../core/api/analytics-figures.ts";
import type { StationSummary } from "../../core/api/stations.ts";
import type { OutputOf } from "../../core/api/table.ts";
import { formatCount, formatDuration, formatPercent } from "../../core/display/format-number.ts";
import { StateBadge } from "../fleet/station-state.tsx";
import { Link } from "../ui/link.tsx";
import { ProcedureLink, StationLink } from "../ui/name-links.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { runsLink, type View } from "./links.ts";

const MOST_STATIONS = 10;

type Overview = OutputOf<"analytics.overview">;

export function ProceduresToday({ view, procedures }: { view: View; procedures: Overview["procedures"] }) {
  const columns: Column<Overview["procedures"][number]>[] = [
    { header: "Procedure", cell: (procedure) => <ProcedureLink procedure={procedure} /> },
    {
      header: "Units",
      align: "right",
      cell: ({ id, units }) => (
        <Link href={runsLink({ ...view, procedureId: id }, { counted: "first" })}>{formatCount(units)}</Link>
      ),
    },
    { header: "First pass", align: "right", cell: ({ first_pass_yield }) => formatPercent(first_pass_yield) },
    {
      header: "Cycle time",
      align: "right",
      hideBelow: "sm",
      cell: ({ cycle_time_ms: ms }) => (ms === null ? null : formatDuration(ms)),
    },
  ];
  const empty = <p className="py-8 text-center text-muted">None has run today.</p>;
  return <Table label="Procedures today" columns={columns} rows={procedures} rowKey={({ id }) => id} empty={empty} />;
}

type StationRow = StationSummary & { today?: YieldFigures };

/** The busiest. A repair bench sees no first runs, so stations are judged by run yield. */
export function StationsToday({
  view,
  stations,
  figures,
}: {
  view: View;
  stations: StationSummary[];
  figures: Overview["stations"];
}) {
  const rows = stations
    .map((station): StationRow => ({ ...station, today: figures.find(({ id }) => id === station.id) }))
    .sort((a, b) => (b.today?.runs ?? 0) - (a.today?.runs ?? 0))
    .slice(0, MOST_STATIONS);
  const columns: Column<StationRow>[] = [
    { header: "Station", wrap: true, cell: (station) => <StationLink station={station} /> },
    { header: "State", cell: ({ state }) => <StateBadge state={state} /> },
    {
      header: "Runs",
      align: "right",
      cell: ({ id, today }) =>
        today && (
          <Link href={runsLink(view, { counted: "all", created_by_station_ids: id })}>{formatCount(today.runs)}</Link>
        ),
    },
    { header: "Run yield", align: "right", cell: ({ today }) => today && formatPercent(today.run_yield) },
  ];
  const empty = <p className="py-8 text-center text-muted">No stations yet. Add one under Stations.</p>;
  return <Table label="Stations today" columns={columns} rows={rows} rowKey={({ id }) => id} empty={empty} />;
}
