import { type PageInput, read } from "@/app/read.ts";
import { Page } from "@/components/ui/page.tsx";
import { NewUnit } from "@/components/units/unit-controls.tsx";
import { UnitList } from "./unit-list.tsx";

export const metadata = { title: "Units" };

export default async function UnitsPage({ searchParams }: PageInput) {
  const parts = await read("parts.list", {});
  return (
    <Page title="Units" actions={<NewUnit parts={parts.data.map((part) => part.number)} />}>
      <UnitList searchParams={searchParams} />
    </Page>
  );
}
