import { type PageInput, read } from "@/app/read.ts";
import { BuildLog } from "@/components/deployments/build-log.tsx";
import { DeploymentActions } from "@/components/deployments/deployment-controls.tsx";
import { ArtifactContents, ArtifactFacts, SourceFacts } from "@/components/deployments/deployment-facts.tsx";
import { EnvironmentBadges, StatusBadge } from "@/components/deployments/deployment-marks.tsx";
import { PinnedStations } from "@/components/deployments/pinned-stations.tsx";
import { RunTable } from "@/components/runs/run-table.tsx";
import { Card } from "@/components/ui/card.tsx";
import { Columns } from "@/components/ui/columns.tsx";
import { optionsByName } from "@/components/ui/filters/filter.ts";
import { Link } from "@/components/ui/link.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import type { DeploymentDetail } from "@/core/api/deployments.ts";
import { LIMITS } from "@/core/api/limits.ts";
import { shortId } from "@/core/deployments/wording.ts";
import { countOf } from "@/core/display/format-number.ts";
import { parentsOf, readDeployment } from "./read-deployment.ts";

const LATEST_RUNS = 5;

export async function generateMetadata({ params }: PageInput<"id">) {
  return { title: `Deployment ${shortId((await params).id)}` };
}

async function InUse({ deployment: { id, stations, runs_count, files } }: { deployment: DeploymentDetail }) {
  const runs = await read("runs.list", { deployment_ids: [id], limit: LATEST_RUNS });
  const all = runs_count > 0 && (
    <Link href={paths.runs({ deployment_ids: id })}>{countOf(runs_count, "run")} in all</Link>
  );
  const noRuns = <p className="px-4 py-3 text-muted">No unit has been tested with it.</p>;
  return (
    <>
      <Card title="Stations" flush>
        <PinnedStations label="Stations" stations={stations} empty="No station is pinned to it." />
      </Card>
      <Card title="Latest runs" flush actions={all}>
        <RunTable runs={runs.data} label="Latest runs" without={["procedure", "part", "batch"]} empty={noRuns} />
      </Card>
      <ArtifactContents files={files} />
    </>
  );
}

export default async function DeploymentPage({ params }: PageInput<"id">) {
  const deployment = await readDeployment((await params).id);
  const { id, status, environment, is_production, procedure, stations, error } = deployment;
  const choices = optionsByName((await read("stations.list", { limit: LIMITS.pageSize })).data);
  const badges = (
    <>
      <StatusBadge status={status} />
      <EnvironmentBadges of={deployment} />
    </>
  );
  const actions = (
    <>
      <LiveRefresh topics={["deployments", "runs"]} />
      <DeploymentActions
        deployment={{ id, status, environment, is_production, procedure, stations }}
        stations={choices}
      />
    </>
  );
  const side = (
    <>
      <SourceFacts deployment={deployment} />
      <ArtifactFacts deployment={deployment} />
    </>
  );
  return (
    <Page title={`Deployment ${shortId(id)}`} parents={parentsOf(procedure)} badges={badges} actions={actions}>
      {error && (
        <Notice tone="fail" title="The build failed">
          {error}
        </Notice>
      )}
      <Columns side={side}>
        <BuildLog lines={deployment.build_logs} />
        {status === "ready" && <InUse deployment={deployment} />}
      </Columns>
    </Page>
  );
}
