import type { ReactNode } from "react";
import { type PageInput, readViewer } from "@/app/read.ts";
import { PROCEDURE_TABS } from "@/components/shell/navigation.ts";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { Tabs } from "@/components/ui/tabs.tsx";
import { readProcedure } from "./read-procedure.ts";

type Input = Pick<PageInput<"id">, "params">;

export async function generateMetadata({ params }: Input) {
  return { title: (await readProcedure((await params).id)).name };
}

export default async function ProcedureLayout({ params, children }: Input & { children: ReactNode }) {
  const [{ id, name }, { allowed }] = await Promise.all([readProcedure((await params).id), readViewer()]);
  const tabs = PROCEDURE_TABS.filter(({ needs }) => allowed.includes(needs)).map(({ label, href }) => ({
    label,
    href: paths.procedure(id) + href,
  }));
  return (
    <Page title={name} parents={[{ label: "Procedures", href: "/procedures" }]}>
      <Tabs label="Procedure" tabs={tabs} />
      {children}
    </Page>
  );
}
