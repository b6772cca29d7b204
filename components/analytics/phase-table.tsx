import type { PhaseFigures } from "../../core/api/analytics.ts";
import { countOf, formatCount, formatDuration, formatPercent } from "../../core/display/format-number.ts";
import { Link } from "../ui/link.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Bar } from "./bars.tsx";
import { pageLink, runsLink, type View } from "./links.ts";

export function PhaseTable({ view, phases }: { view: View; phases: PhaseFigures[] }) {
  const longest = phases.reduce((most, { mean_ms }) => Math.max(most, mean_ms), 0);
  const slowestFirst = runsLink(view, { counted: "all", sort_by: "duration" });
  const columns: Column<PhaseFigures>[] = [
    {
      header: "Phase",
      wrap: true,
      cell: ({ name }) => <Link href={pageLink(view, "compare", { phase_name: name })}>{name}</Link>,
    },
    {
      header: "Share of the cycle",
      hideBelow: "sm",
      className: "w-1/3",
      cell: ({ name, mean_ms }) => (
        <Bar share={mean_ms / longest} href={slowestFirst} label={`Runs with ${name}, slowest first`} />
      ),
    },
    { header: "Mean", align: "right", cell: ({ mean_ms }) => formatDuration(mean_ms) },
    { header: "Longest", align: "right", hideBelow: "md", cell: ({ max_ms }) => formatDuration(max_ms) },
    { header: "Runs", align: "right", hideBelow: "md", cell: ({ runs }) => formatCount(runs) },
    {
      header: "Retried",
      align: "right",
      cell: ({ name, runs, retried_runs }) =>
        retried_runs === 0 ? null : (
          <Link href={runsLink(view, { counted: "all", retried_phase: name })} className="text-warn">
            {countOf(retried_runs, "run")} ({formatPercent(retried_runs / runs)})
          </Link>
        ),
    },
    {
      header: "Retries",
      align: "right",
      hideBelow: "lg",
      cell: ({ retries }) => (retries ? formatCount(retries) : null),
    },
  ];
  const empty = <p className="py-8 text-center text-muted">These runs have no phases.</p>;
  return <Table label="Phases" columns={columns} rows={phases} rowKey={({ name }) => name} empty={empty} />;
}
