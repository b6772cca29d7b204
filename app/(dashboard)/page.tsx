import { redirect } from "next/navigation";
import { read, readViewer } from "@/app/read.ts";
import { Pareto } from "@/components/analytics/bars.tsx";
import { Definitions } from "@/components/analytics/definitions.tsx";
import { ProceduresToday, StationsToday } from "@/components/analytics/today-tables.tsx";
import { ThroughputChart } from "@/components/analytics/yield-charts.tsx";
import { LeftOut, YieldTiles } from "@/components/analytics/yield-tiles.tsx";
import { NoRuns } from "@/components/runs/no-runs.tsx";
import { RunTable } from "@/components/runs/run-table.tsx";
import { SIDEBAR } from "@/components/shell/navigation.ts";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Page } from "@/components/ui/page.tsx";
import type { Failure } from "@/core/api/analytics-figures.ts";
import { LIMITS } from "@/core/api/limits.ts";

export const metadata = { title: "Overview" };

/** Measurements, and the phases that failed with none of theirs to blame. */
function causesAmong(failures: Failure[]): Failure[] {
  const isExplained = ({ procedure_id, phase_name }: Failure) =>
    failures.some(
      (other) =>
        other.measurement_name !== null && other.procedure_id === procedure_id && other.phase_name === phase_name,
    );
  return failures
    .filter((each) => each.measurement_name !== null || !isExplained(each))
    .sort((a, b) => b.runs - a.runs);
}

const seeAll = (href: string, words: string) => (
  <ButtonLink size="small" href={href}>
    {words}
  </ButtonLink>
);

export default async function OverviewPage() {
  const { allowed, siteName, timeZone } = await readViewer();
  const home = SIDEBAR.flatMap((group) => group.entries).find(({ needs }) => allowed.includes(needs));
  if (home && home.href !== "/") redirect(home.href);
  const [today, stations, latest] = await Promise.all([
    read("analytics.overview", {}),
    read("stations.list", { limit: LIMITS.pageSize }),
    read("runs.list", { limit: 10 }),
  ]);
  const view = { filters: {}, window: today.window };
  return (
    <Page
      title="Overview"
      description={`Today at ${siteName} (${timeZone})`}
      actions={<LiveRefresh topics={["runs", "stations"]} />}
    >
      <YieldTiles view={view} figures={today} unitsLabel="Units today" />
      <LeftOut view={view} figures={today} />
      {latest.data.length > 0 && (
        <div className="grid gap-4 lg:grid-cols-2">
          <Card title="Runs each hour">
            <ThroughputChart view={view} figures={today} />
          </Card>
          <Card title="Top failures">
            <Pareto label="Top failures" view={view} failures={causesAmong(today.failures)} />
          </Card>
          <Card title="Procedures" actions={seeAll("/procedures", "All procedures")} flush>
            <ProceduresToday view={view} procedures={today.procedures} />
          </Card>
          <Card title="Stations" actions={seeAll("/stations", "All stations")} flush>
            <StationsToday view={view} stations={stations.data} figures={today.stations} />
          </Card>
        </div>
      )}
      <Card title="Latest runs" actions={seeAll("/runs", "All runs")} flush>
        <RunTable runs={latest.data} empty={<NoRuns />} />
      </Card>
      <Definitions of={today.definitions} />
    </Page>
  );
}
