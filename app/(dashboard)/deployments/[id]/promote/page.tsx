import { redirect } from "next/navigation";
import { type PageInput, read } from "@/app/read.ts";
import { DeploymentLink } from "@/components/deployments/deployment-marks.tsx";
import { FileChanges, LimitChanges, PhaseChanges } from "@/components/deployments/difference-cards.tsx";
import { PromoteActions } from "@/components/deployments/rollout-controls.tsx";
import { optionsByName } from "@/components/ui/filters/filter.ts";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { shortId } from "@/core/deployments/wording.ts";
import { LimitTrial } from "../../../procedures/[id]/limit-trial.tsx";
import { parentsOf, readDeployment } from "../read-deployment.ts";

export const metadata = { title: "Promote" };

export default async function PromotePage({ params }: PageInput<"id">) {
  const { id, status, procedure } = await readDeployment((await params).id);
  if (status !== "ready") redirect(paths.deployment(id));
  const [difference, { stations }] = await Promise.all([
    read("deployments.difference", { id }),
    read("procedures.get", { id: procedure.id }),
  ]);
  const description = difference.against ? (
    <>
      What differs from production, which is <DeploymentLink id={difference.against} />.
    </>
  ) : (
    "Nothing is in production yet, so all of this is new."
  );
  return (
    <Page
      title={`Promote ${shortId(id)}`}
      description={description}
      parents={[...parentsOf(procedure), { label: shortId(id), href: paths.deployment(id) }]}
      actions={<PromoteActions id={id} stations={optionsByName(stations)} />}
    >
      <LimitChanges limits={difference.limits} />
      <LimitTrial procedureId={procedure.id} changes={difference.limits} />
      <PhaseChanges phases={difference.phases} settings={difference.settings} />
      <FileChanges files={difference.files} />
    </Page>
  );
}
