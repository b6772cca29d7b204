import { redirect } from "next/navigation";
import { cache } from "react";
import { callOperation, read } from "@/app/read.ts";
import { paths } from "@/components/ui/paths.ts";

/** A run goes on naming its deployment after that is deleted. Its link then leads to the runs that it made. */
export const readDeployment = cache((id: string) =>
  callOperation("deployments.get", { id }).catch(async () => {
    const { data } = await read("runs.list", { deployment_ids: [id], limit: 1 });
    return data.length > 0 ? redirect(paths.runs({ deployment_ids: id })) : read("deployments.get", { id });
  }),
);

export function parentsOf(procedure: { id: string; name: string }): { label: string; href: string }[] {
  return [
    { label: procedure.name, href: paths.procedure(procedure.id) },
    { label: "Deployments", href: paths.deployments(procedure.id) },
  ];
}
