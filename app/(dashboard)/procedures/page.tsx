import { Workflow } from "lucide-react";
import { type PageInput, readFiltered } from "@/app/read.ts";
import { NewProcedure } from "@/components/procedures/procedure-controls.tsx";
import { Creation } from "@/components/records/creation.tsx";
import { Code } from "@/components/ui/code.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { Link } from "@/components/ui/link.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { ProcedureLink } from "@/components/ui/name-links.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { type Column, Table } from "@/components/ui/table.tsx";
import type { OutputOf } from "@/core/api/table.ts";
import { formatCount } from "@/core/display/format-number.ts";

export const metadata = { title: "Procedures" };

const COLUMNS: Column<OutputOf<"procedures.list">["data"][number]>[] = [
  {
    header: "Name",
    className: "font-medium",
    wrap: true,
    cell: (procedure) => <ProcedureLink procedure={procedure} />,
  },
  {
    header: "Runs",
    align: "right",
    cell: ({ id, runs_count }) => <Link href={`${paths.procedure(id)}/runs`}>{formatCount(runs_count)}</Link>,
  },
  {
    header: "Repository",
    hideBelow: "md",
    className: "max-w-80 truncate text-muted",
    cell: (row) => row.linkedRepository?.fullName ?? row.repository_url,
  },
  {
    header: "Created",
    align: "right",
    hideBelow: "sm",
    className: "text-muted",
    cell: (procedure) => <Creation of={procedure} />,
  },
];

export default async function ProceduresPage({ searchParams }: PageInput) {
  const list = await readFiltered("procedures.list", searchParams);
  const empty = (
    <EmptyState icon={Workflow} title="No procedures yet">
      Create one here to hold its runs, and start its folder with <Code>jigline init</Code>.
    </EmptyState>
  );
  return (
    <Page title="Procedures" actions={<NewProcedure />}>
      <FilterBar search="Name" />
      <ListCard list={list} empty={empty}>
        {(rows) => <Table label="Procedures" columns={COLUMNS} rows={rows} rowKey={(row) => row.id} />}
      </ListCard>
    </Page>
  );
}
