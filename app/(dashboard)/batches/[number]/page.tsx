import { type PageInput, read } from "@/app/read.ts";
import { BatchControls } from "@/components/parts/batch-controls.tsx";
import { Creation } from "@/components/records/creation.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Page } from "@/components/ui/page.tsx";
import { nameInPath, paths } from "@/components/ui/paths.ts";
import { countOf } from "@/core/display/format-number.ts";
import { UnitList } from "../../units/unit-list.tsx";

export async function generateMetadata({ params }: PageInput<"number">) {
  return { title: (await params).number };
}

export default async function BatchPage({ params, searchParams }: PageInput<"number">) {
  const batch = await read("batches.get", { number: nameInPath((await params).number) });
  const scope = { batch_numbers: [batch.number] };
  return (
    <Page
      title={batch.number}
      description={
        <>
          {countOf(batch.unit_count, "unit")}. Created <Creation of={batch} />
        </>
      }
      parents={[{ label: "Batches", href: "/batches" }]}
      actions={
        <>
          <ButtonLink href={paths.runs(scope)}>View runs</ButtonLink>
          <BatchControls number={batch.number} />
        </>
      }
    >
      <UnitList searchParams={searchParams} scope={scope} />
    </Page>
  );
}
