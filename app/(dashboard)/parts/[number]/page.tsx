import { type PageInput, read } from "@/app/read.ts";
import { PartControls } from "@/components/parts/part-controls.tsx";
import { NewRevision } from "@/components/parts/revision-controls.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { Link } from "@/components/ui/link.tsx";
import { Page } from "@/components/ui/page.tsx";
import { nameInPath, paths } from "@/components/ui/paths.ts";
import { Table } from "@/components/ui/table.tsx";
import { Time } from "@/components/ui/time.tsx";
import { formatCount } from "@/core/display/format-number.ts";
import { UnitList } from "../../units/unit-list.tsx";

export async function generateMetadata({ params }: PageInput<"number">) {
  return { title: (await params).number };
}

export default async function PartPage({ params, searchParams }: PageInput<"number">) {
  const { number, name, revisions } = await read("parts.get", { number: nameInPath((await params).number) });
  const scope = { part_numbers: [number] };
  const actions = (
    <>
      <ButtonLink href={paths.runs(scope)}>View runs</ButtonLink>
      <PartControls number={number} name={name} />
    </>
  );
  return (
    <Page
      title={number}
      description={name !== number && name}
      parents={[{ label: "Parts", href: "/parts" }]}
      actions={actions}
    >
      <Card title="Revisions" actions={<NewRevision part={number} />} flush>
        <Table
          label="Revisions"
          rows={revisions}
          rowKey={(revision) => revision.id}
          columns={[
            {
              header: "Revision",
              className: "font-medium",
              cell: (one) => <Link href={paths.revision(number, one.number)}>Revision {one.number}</Link>,
            },
            { header: "Units", align: "right", cell: (one) => formatCount(one.unit_count) },
            {
              header: "Created",
              align: "right",
              className: "text-muted",
              cell: (one) => <Time value={one.created_at} to="minute" />,
            },
          ]}
        />
      </Card>
      <h2 className="mt-2 font-semibold text-sm">Units</h2>
      <UnitList searchParams={searchParams} scope={scope} />
    </Page>
  );
}
