import { Boxes } from "lucide-react";
import { type PageInput, readFiltered } from "@/app/read.ts";
import { NewBatch } from "@/components/parts/batch-controls.tsx";
import { Creation } from "@/components/records/creation.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import type { Filter } from "@/components/ui/filters/filter.ts";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { BatchLink } from "@/components/ui/name-links.tsx";
import { Page } from "@/components/ui/page.tsx";
import { type Column, Table } from "@/components/ui/table.tsx";
import type { OutputOf } from "@/core/api/table.ts";
import { formatCount } from "@/core/display/format-number.ts";

export const metadata = { title: "Batches" };

const FILTERS: Filter[] = [
  { kind: "text", name: "part_numbers", label: "Part" },
  { kind: "time", from: "created_after", to: "created_before", label: "Created" },
];

const COLUMNS: Column<OutputOf<"batches.list">["data"][number]>[] = [
  { header: "Batch", sortBy: "number", className: "font-medium", cell: ({ number }) => <BatchLink number={number} /> },
  { header: "Units", align: "right", cell: (batch) => formatCount(batch.unit_count) },
  {
    header: "Created",
    sortBy: "created_at",
    align: "right",
    hideBelow: "sm",
    className: "text-muted",
    cell: (batch) => <Creation of={batch} />,
  },
];

export default async function BatchesPage({ searchParams }: PageInput) {
  const list = await readFiltered("batches.list", searchParams);
  const empty = (
    <EmptyState icon={Boxes} title="No batches yet">
      A batch is the units that were built together. One appears with the first run that names it, or you can create it
      here.
    </EmptyState>
  );
  return (
    <Page title="Batches" actions={<NewBatch />}>
      <FilterBar search="Batch number" filters={FILTERS} />
      <ListCard list={list} empty={empty}>
        {(rows) => (
          <Table
            label="Batches"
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
