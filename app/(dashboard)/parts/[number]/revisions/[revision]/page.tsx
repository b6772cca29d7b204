import { UnitList } from "@/app/(dashboard)/units/unit-list.tsx";
import { type PageInput, read } from "@/app/read.ts";
import { RevisionControls, RevisionPicture } from "@/components/parts/revision-controls.tsx";
import { Creation } from "@/components/records/creation.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Page } from "@/components/ui/page.tsx";
import { nameInPath, paths } from "@/components/ui/paths.ts";

type Input = PageInput<"number" | "revision">;

export async function generateMetadata({ params }: Input) {
  const { number, revision } = await params;
  return { title: `${number} rev ${revision}` };
}

export default async function RevisionPage({ params, searchParams }: Input) {
  const path = await params;
  const revision = await read("revisions.get", {
    part_number: nameInPath(path.number),
    revision_number: nameInPath(path.revision),
  });
  const { part, number } = revision;
  const identity = { part_number: part.number, revision_number: number };
  const scope = { part_numbers: [part.number], revision_numbers: [number] };
  return (
    <Page
      title={`${part.number} rev ${number}`}
      description={
        <>
          Created <Creation of={revision} />
        </>
      }
      parents={[
        { label: "Parts", href: "/parts" },
        { label: part.number, href: paths.part(part.number) },
      ]}
      actions={
        <>
          <ButtonLink href={paths.runs(scope)}>View runs</ButtonLink>
          <RevisionControls revision={identity} />
        </>
      }
    >
      <RevisionPicture revision={identity} url={revision.image_url} />
      <UnitList searchParams={searchParams} scope={scope} />
    </Page>
  );
}
