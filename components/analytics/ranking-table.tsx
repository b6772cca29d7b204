import type { RankedMeasurement } from "../../core/api/analytics-measurements.ts";
import { formatCount, formatMeasure, formatPercent } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { Link } from "../ui/link.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { describeInterval, IndexValue, WHY_UNDEFINED } from "./capability-figures.tsx";
import { nameOf, pageLink, runsLink, type View } from "./links.ts";
import { describeRange } from "./wording.ts";

const KINDS = { boolean: "Boolean", string: "Text", multidimensional: "Series", json: "Data", empty: "No values" };

function Cpk({ row: { kind, all } }: { row: RankedMeasurement }) {
  if (all.cpk !== null) return <IndexValue index={all.cpk} />;
  return <Badge>{kind === "numeric" ? WHY_UNDEFINED[all.state] : KINDS[kind]}</Badge>;
}

function Failed({ view, row }: { view: View; row: RankedMeasurement }) {
  const href = runsLink(view, { counted: "first", failed_measurement: row.measurement_name, in_phase: row.phase_name });
  return (
    <Link href={href} title={`${formatCount(row.failed)} of ${formatCount(row.results)}`}>
      {formatPercent(row.failed / row.results)}
    </Link>
  );
}

export function RankingTable({ view, rows }: { view: View; rows: RankedMeasurement[] }) {
  const right = { align: "right" } as const;
  const columns: Column<RankedMeasurement>[] = [
    {
      header: "Measurement",
      sortBy: "name",
      wrap: true,
      cell: (row) => (
        <Link href={pageLink(view, "measurement", nameOf(row))} className="font-medium">
          {row.label}
        </Link>
      ),
    },
    {
      header: "Phase",
      sortBy: "phase",
      hideBelow: "lg",
      wrap: true,
      cell: (row) => row.phase_name,
      className: "text-muted",
    },
    { header: "Limits", hideBelow: "xl", cell: (row) => describeRange(row, row.units), className: "tabular-nums" },
    {
      ...right,
      header: "Mean",
      hideBelow: "md",
      cell: ({ all, units }) =>
        all.mean === null ? null : formatMeasure(all.mean, units, all.sigma_overall || undefined),
    },
    { ...right, header: "n", sortBy: "n", hideBelow: "sm", cell: ({ all, results }) => formatCount(all.n || results) },
    {
      ...right,
      header: "Failed",
      sortBy: "failed",
      cell: (row) => (row.failed ? <Failed view={view} row={row} /> : null),
    },
    { ...right, header: "Cp", sortBy: "cp", hideBelow: "xl", cell: ({ all }) => <IndexValue index={all.cp} /> },
    { ...right, header: "Cpk", sortBy: "cpk", cell: (row) => <Cpk row={row} /> },
    {
      header: "95% CI",
      hideBelow: "lg",
      cell: ({ all }) => describeInterval(all.cpk_interval),
      className: "text-muted text-xs tabular-nums",
    },
    { ...right, header: "Pp", sortBy: "pp", hideBelow: "xl", cell: ({ all }) => <IndexValue index={all.pp} /> },
    { ...right, header: "Ppk", sortBy: "ppk", cell: ({ all }) => <IndexValue index={all.ppk} /> },
    {
      ...right,
      header: "Ppk, passing",
      sortBy: "passing_ppk",
      hideBelow: "md",
      cell: (row) => <IndexValue index={row.without_failures.ppk} />,
    },
  ];
  return (
    <Table
      label="Measurements"
      columns={columns}
      rows={rows}
      rowKey={(row) => JSON.stringify(nameOf(row))}
      defaultSort={{ by: "cpk", order: "asc" }}
    />
  );
}
