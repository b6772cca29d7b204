import { GitCompareArrows } from "lucide-react";
import { type PageInput, read } from "@/app/read.ts";
import { Pareto } from "@/components/analytics/bars.tsx";
import { Definitions } from "@/components/analytics/definitions.tsx";
import { pageLink, runsLink, type View } from "@/components/analytics/links.ts";
import { PhaseTable } from "@/components/analytics/phase-table.tsx";
import { RetestChart, ThroughputChart, YieldChart } from "@/components/analytics/yield-charts.tsx";
import { LeftOut, YieldTiles } from "@/components/analytics/yield-tiles.tsx";
import { NoRuns } from "@/components/runs/no-runs.tsx";
import { RunTable } from "@/components/runs/run-table.tsx";
import { Badge } from "@/components/ui/badge.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import type { OutputOf } from "@/core/api/table.ts";
import { AnalysisPage, analyse, NothingMatches, StandOuts } from "./analysis.tsx";

const RUNNING_SHARE = "Failed runs, and the running share of all failures";

function Charts({ view, figures }: { view: View; figures: OutputOf<"analytics.procedure"> }) {
  const { failures, period_length } = figures;
  const actions = (
    <>
      {figures.shows_simulated && !view.filters.simulated && <Badge tone="warn">Simulated runs count here</Badge>}
      <ButtonLink size="small" href={pageLink(view, "compare")}>
        <GitCompareArrows /> Compare
      </ButtonLink>
    </>
  );
  return (
    <>
      <Card title="Yield" description={`Units, by the ${period_length} of their first run`} actions={actions}>
        <YieldChart view={view} figures={figures} />
      </Card>
      <div className="grid gap-4 lg:grid-cols-2">
        <Card title="Failing measurements" description={RUNNING_SHARE}>
          <Pareto
            label="Failing measurements"
            view={view}
            failures={failures.filter((each) => each.measurement_name !== null)}
          />
        </Card>
        <Card title="Failing phases" description={RUNNING_SHARE}>
          <Pareto
            label="Failing phases"
            view={view}
            failures={failures.filter((each) => each.measurement_name === null)}
          />
        </Card>
        <Card title="Throughput" description={`Runs each ${period_length}`}>
          <ThroughputChart view={view} figures={figures} />
        </Card>
        <Card title="Retest rate" description={`Units, by the ${period_length} of their first run`}>
          <RetestChart view={view} figures={figures} />
        </Card>
      </div>
      <Card title="Phase durations and retries" flush>
        <PhaseTable view={view} phases={figures.phases} />
      </Card>
    </>
  );
}

async function LatestRuns({ view }: { view: View }) {
  const { data: runs } = await read("runs.list", { procedure_ids: [view.procedureId as string], limit: 6 });
  const all = (
    <ButtonLink size="small" href={runsLink(view, { started_after: null })}>
      All runs
    </ButtonLink>
  );
  return (
    <Card title="Latest runs" actions={runs.length > 0 && all} flush>
      <RunTable runs={runs} without={["procedure"]} empty={<NoRuns />} />
    </Card>
  );
}

export default async function ProcedurePage(page: PageInput<"id">) {
  const [analysis, standOuts] = await Promise.all([analyse("analytics.procedure", page), StandOuts({ page })]);
  return (
    <AnalysisPage analysis={analysis}>
      {(figures, view) => {
        const isFiltered = Object.keys(view.filters).some((key) => key !== "days");
        if (figures.trend.length === 0 && !isFiltered) return <LatestRuns view={view} />;
        return (
          <>
            <YieldTiles view={view} figures={figures} />
            <LeftOut view={view} figures={figures} />
            {standOuts}
            {figures.runs > 0 ? (
              <Charts view={view} figures={figures} />
            ) : (
              <NothingMatches title="No run here counts toward yield" />
            )}
            {!isFiltered && <LatestRuns view={view} />}
            <Definitions of={figures.definitions} />
          </>
        );
      }}
    </AnalysisPage>
  );
}
