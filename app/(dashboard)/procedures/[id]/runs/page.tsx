import type { PageInput } from "@/app/read.ts";
import { RunList } from "../../../runs/run-list.tsx";

export default async function ProcedureRunsPage({ params, searchParams }: PageInput<"id">) {
  return <RunList procedureId={(await params).id} searchParams={searchParams} />;
}
