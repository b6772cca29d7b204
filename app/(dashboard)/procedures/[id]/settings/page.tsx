import { type PageInput, requireAccess } from "@/app/read.ts";
import { DeleteProcedure, ProcedureIdentity } from "@/components/procedures/procedure-controls.tsx";
import { readProcedure } from "../read-procedure.ts";

export default async function ProcedureSettingsPage({ params }: PageInput<"id">) {
  await requireAccess("procedures.update");
  const { id, name } = await readProcedure((await params).id);
  return (
    <div className="flex max-w-2xl flex-col gap-4">
      <ProcedureIdentity id={id} name={name} />
      <DeleteProcedure id={id} name={name} />
    </div>
  );
}
