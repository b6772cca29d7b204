import { Rocket } from "lucide-react";
import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { CreateDeployment, ResumeAutoPush } from "@/components/deployments/create-deployment.tsx";
import { DeploymentLink, ENVIRONMENT_NAMES } from "@/components/deployments/deployment-marks.tsx";
import { DeploymentTable } from "@/components/deployments/deployment-table.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Code } from "@/components/ui/code.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { type Filter, optionsByName, optionsOf } from "@/components/ui/filters/filter.ts";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { paths } from "@/components/ui/paths.ts";
import { Allowed } from "@/components/ui/viewer.tsx";
import { buildStatus } from "@/core/api/deployments.ts";
import { LIMITS } from "@/core/api/limits.ts";
import { readProcedure } from "../read-procedure.ts";

const FILTERS: Filter[] = [
  { kind: "choice", name: "environments", label: "Environment", options: optionsOf(Object.keys(ENVIRONMENT_NAMES)) },
  { kind: "choice", name: "build_statuses", label: "Status", options: optionsOf(buildStatus.options) },
  { kind: "text", name: "branch_names", label: "Branch" },
  { kind: "time", from: "deployed_after", to: "deployed_before", label: "Created", extra: true },
];

function NoDeployments({ id, hasRepository }: { id: string; hasRepository: boolean }) {
  const connect = !hasRepository && (
    <Allowed to="repositories.update">
      <ButtonLink variant="primary" href={paths.repository(id)}>
        Connect a repository
      </ButtonLink>
    </Allowed>
  );
  return (
    <EmptyState icon={Rocket} title="No deployments yet" action={connect}>
      A deployment is a signed build of the procedure, which stations run.{" "}
      {hasRepository ? "Create one from a branch" : "Connect a repository"}, or run <Code>jigline deploy</Code> in the
      procedure's folder.
    </EmptyState>
  );
}

async function Notices({ id, isAutoPushOn }: { id: string; isAutoPushOn: boolean }) {
  const [{ sync_error }, { data }] = await Promise.all([
    read("repositories.get", { id }),
    read("rollouts.list", { procedure_id: id, limit: 1 }),
  ]);
  const staged = data.find(({ state }) => state === "staged");
  const compare = staged && (
    <ButtonLink size="small" href={paths.rollout(staged.id)}>
      Compare and decide
    </ButtonLink>
  );
  return (
    <>
      {sync_error && (
        <Notice tone="fail" title="Pushes are not being built">
          {sync_error}
        </Notice>
      )}
      {staged && (
        <Notice tone="accent" title="A staged rollout is under way" action={compare}>
          <DeploymentLink id={staged.deployment_id} /> is on its first stations. Auto-push is held until it ends.
        </Notice>
      )}
      {!isAutoPushOn && (
        <Notice tone="warn" title="Auto-push is off" action={<ResumeAutoPush id={id} />}>
          Production builds are made, but reach no station until they are promoted or pinned.
        </Notice>
      )}
    </>
  );
}

export default async function DeploymentsPage({ params, searchParams }: PageInput<"id">) {
  const { id, repository_url, productionBranch, autoPushEnabled } = await readProcedure((await params).id);
  const [list, stations] = await Promise.all([
    readFiltered("deployments.list", searchParams, { procedure_id: id }),
    read("stations.list", { limit: LIMITS.pageSize }),
  ]);
  const choices = optionsByName(stations.data);
  return (
    <>
      <Notices id={id} isAutoPushOn={autoPushEnabled} />
      <FilterBar search="Commit or id" filters={FILTERS}>
        <LiveRefresh topics={["deployments"]} />
        {repository_url && <CreateDeployment id={id} branch={productionBranch} />}
      </FilterBar>
      <ListCard list={list} empty={<NoDeployments id={id} hasRepository={repository_url !== null} />}>
        {(rows) => <DeploymentTable rows={rows} stations={choices} />}
      </ListCard>
    </>
  );
}
