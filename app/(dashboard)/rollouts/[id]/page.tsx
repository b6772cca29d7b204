import { type PageInput, read } from "@/app/read.ts";
import { DeploymentLink } from "@/components/deployments/deployment-marks.tsx";
import { PinnedStations } from "@/components/deployments/pinned-stations.tsx";
import { RolloutComparison } from "@/components/deployments/rollout-comparison.tsx";
import { RolloutActions } from "@/components/deployments/rollout-controls.tsx";
import { Badge } from "@/components/ui/badge.tsx";
import { Card } from "@/components/ui/card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Page } from "@/components/ui/page.tsx";
import { Time } from "@/components/ui/time.tsx";
import { parentsOf } from "../../deployments/[id]/read-deployment.ts";

export const metadata = { title: "Staged rollout" };

const STATES = {
  staged: <Badge tone="accent">Under way</Badge>,
  advanced: <Badge tone="pass">Advanced</Badge>,
  aborted: <Badge>Aborted</Badge>,
};

export default async function RolloutPage({ params }: PageInput<"id">) {
  const rollout = await read("rollouts.get", { id: (await params).id });
  const { id, state, first, rest } = rollout;
  const procedure = await read("procedures.get", { id: rollout.procedure_id });
  const description = (
    <>
      Of <DeploymentLink id={rollout.deployment_id} />, begun at <Time value={rollout.created_at} to="minute" />.
    </>
  );
  const actions = (
    <>
      <LiveRefresh topics={["deployments", "runs"]} />
      {state === "staged" && <RolloutActions id={id} remaining={rest.stations.length} />}
    </>
  );
  return (
    <Page title="Staged rollout" badges={STATES[state]} parents={parentsOf(procedure)} {...{ description, actions }}>
      <RolloutComparison rollout={rollout} />
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <Card title="First stations" flush>
          <PinnedStations label="First stations" stations={first.stations} empty="They have all been unlinked." />
        </Card>
        <Card title="The rest" flush>
          <PinnedStations label="The rest" stations={rest.stations} empty="No other station is linked." />
        </Card>
      </div>
    </Page>
  );
}
