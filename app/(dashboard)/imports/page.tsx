import { FileUp } from "lucide-react";
import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { IMPORTER_NAMES, ImportState } from "@/components/imports/import-report.tsx";
import { NewImport } from "@/components/imports/new-import.tsx";
import { SavedMappings } from "@/components/imports/saved-mappings.tsx";
import { Code } from "@/components/ui/code.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { Link } from "@/components/ui/link.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Page } from "@/components/ui/page.tsx";
import { paths } from "@/components/ui/paths.ts";
import { type Column, Table } from "@/components/ui/table.tsx";
import { Time } from "@/components/ui/time.tsx";
import { Allowed } from "@/components/ui/viewer.tsx";
import { LIMITS } from "@/core/api/limits.ts";
import type { OutputOf } from "@/core/api/table.ts";
import { formatCount } from "@/core/display/format-number.ts";

export const metadata = { title: "Imports" };

type Entry = OutputOf<"imports.list">["data"][number];

const COLUMNS: Column<Entry>[] = [
  {
    header: "File",
    wrap: true,
    className: "font-medium",
    cell: ({ id, file_name }) => <Link href={paths.fileImport(id)}>{file_name}</Link>,
  },
  { header: "State", cell: (entry) => <ImportState progress={entry} /> },
  { header: "Format", hideBelow: "lg", className: "text-muted", cell: ({ importer }) => IMPORTER_NAMES[importer] },
  { header: "Imported", align: "right", cell: ({ created }) => formatCount(created) },
  { header: "Already there", align: "right", hideBelow: "sm", cell: ({ existing }) => formatCount(existing) },
  { header: "Refused", align: "right", hideBelow: "sm", cell: ({ refused }) => formatCount(refused) },
  {
    header: "When",
    hideBelow: "md",
    align: "right",
    className: "text-muted",
    cell: ({ created_at }) => <Time value={created_at} to="minute" />,
  },
];

export default async function ImportsPage({ searchParams }: PageInput) {
  const [list, procedures, { data: templates }] = await Promise.all([
    readFiltered("imports.list", searchParams),
    read("procedures.list", { limit: LIMITS.pageSize }),
    read("imports.list_templates", {}),
  ]);
  const empty = (
    <EmptyState icon={FileUp} title="Nothing has been imported yet">
      Each file gets a report here. For a whole folder, use <Code>jigline import FOLDER</Code>.
    </EmptyState>
  );
  return (
    <Page title="Imports">
      <Allowed to="imports.start">
        <NewImport procedures={procedures.data.map(({ id, name }) => ({ id, name }))} templates={templates} />
      </Allowed>
      <ListCard list={list} title="Imported files" actions={<LiveRefresh topics={["imports"]} />} empty={empty}>
        {(entries) => <Table label="Imported files" columns={COLUMNS} rows={entries} rowKey={({ id }) => id} />}
      </ListCard>
      {templates.length > 0 && <SavedMappings templates={templates} />}
    </Page>
  );
}
