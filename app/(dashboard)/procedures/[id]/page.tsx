import type { PageInput } from "@/app/read.ts";
import { RunActivity } from "../../run-activity.tsx";

export default async function ProcedurePage({ params }: PageInput<"id">) {
  return <RunActivity procedureId={(await params).id} />;
}
