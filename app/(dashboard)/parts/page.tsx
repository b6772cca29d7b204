import { Cpu } from "lucide-react";
import { type PageInput, readFiltered } from "@/app/read.ts";
import { NewPart } from "@/components/parts/part-controls.tsx";
import { Creation } from "@/components/records/creation.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { Link } from "@/components/ui/link.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { type Column, Table } from "@/components/ui/table.tsx";
import type { OutputOf } from "@/core/api/table.ts";
import { formatCount } from "@/core/display/format-number.ts";

export const metadata = { title: "Parts" };

const COLUMNS: Column<OutputOf<"parts.get">>[] = [
  {
    header: "Part number",
    sortBy: "number",
    className: "font-medium",
    cell: ({ number }) => <Link href={paths.part(number)}>{number}</Link>,
  },
  {
    header: "Name",
    sortBy: "name",
    wrap: true,
    cell: ({ number, name }) => <Link href={paths.part(number)}>{name}</Link>,
  },
  {
    header: "Revisions",
    hideBelow: "sm",
    cell: (part) => (
      <span className="flex flex-wrap gap-1">
        {part.revisions.map(({ id, number }) => (
          <Link
            key={id}
            href={paths.revision(part.number, number)}
            className="min-w-6 rounded! bg-subtle px-1.5 text-center text-xs/6"
          >
            {number}
          </Link>
        ))}
      </span>
    ),
  },
  {
    header: "Units",
    align: "right",
    cell: ({ revisions }) => formatCount(revisions.reduce((sum, one) => sum + one.unit_count, 0)),
  },
  {
    header: "Created",
    sortBy: "created_at",
    align: "right",
    hideBelow: "md",
    className: "text-muted",
    cell: (part) => <Creation of={part} />,
  },
];

export default async function PartsPage({ searchParams }: PageInput) {
  const list = await readFiltered("parts.list", searchParams);
  const empty = (
    <EmptyState icon={Cpu} title="No parts yet">
      A part is a design that units are built to. One appears with the first run that names it, or you can create it
      here.
    </EmptyState>
  );
  return (
    <Page title="Parts" actions={<NewPart />}>
      <FilterBar search="Number or name" />
      <ListCard list={list} empty={empty}>
        {(rows) => (
          <Table
            label="Parts"
            columns={COLUMNS}
            rows={rows}
            rowKey={(row) => row.id}
            defaultSort={{ by: "created_at", order: "desc" }}
          />
        )}
      </ListCard>
    </Page>
  );
}
