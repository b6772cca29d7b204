import { type PageInput, read, requireAccess } from "@/app/read.ts";
import { PollingCard, WebhookCard } from "@/components/deployments/push-settings.tsx";
import { AddressForm, BranchForm, TargetForm } from "@/components/deployments/repository-forms.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { readProcedure } from "../read-procedure.ts";

export default async function RepositoryPage({ params }: PageInput<"id">) {
  await requireAccess("repositories.update");
  const { id } = await params;
  const [procedure, repository] = await Promise.all([readProcedure(id), read("repositories.get", { id })]);
  const props = { procedure, repository };
  return (
    <>
      {repository.sync_error && <Notice tone="fail">{repository.sync_error}</Notice>}
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <div className="flex min-w-0 flex-col gap-4">
          <AddressForm {...props} />
          <TargetForm {...props} />
        </div>
        <div className="flex min-w-0 flex-col gap-4">
          <BranchForm {...props} />
          {procedure.repository_url && <WebhookCard {...props} />}
          {procedure.repository_url && <PollingCard {...props} />}
        </div>
      </div>
    </>
  );
}
