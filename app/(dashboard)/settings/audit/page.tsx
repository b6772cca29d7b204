import { ScrollText } from "lucide-react";
import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { AuditTable } from "@/components/settings/audit-table.tsx";
import { api } from "@/components/ui/api.ts";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { ExportMenu } from "@/components/ui/export-menu.tsx";
import { type Filter, optionsByName } from "@/components/ui/filters/filter.ts";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";

export const metadata = { title: "Audit log" };

export default async function AuditPage({ searchParams }: PageInput) {
  const [list, people] = await Promise.all([readFiltered("audit.list", searchParams), read("users.list", {})]);
  const filters: Filter[] = [
    { kind: "choice", name: "actor_ids", label: "Who", options: optionsByName(people) },
    { kind: "text", name: "actions", label: "Action", hint: "Such as unit.updated, or unit; one a line" },
    { kind: "time", from: "after", to: "before", label: "When" },
    { kind: "text", name: "subject_ids", label: "Subject", hint: "Ids, one a line", extra: true },
  ];
  const empty = (
    <EmptyState icon={ScrollText} title="Nothing has been changed yet">
      Every change is recorded here, with who made it.
    </EmptyState>
  );
  return (
    <>
      <FilterBar search="Action, name or detail" filters={filters}>
        {list.answer && <ExportMenu href={api.urlOf("audit.export", {})} />}
      </FilterBar>
      <ListCard list={list} empty={empty}>
        {(entries) => <AuditTable entries={entries} />}
      </ListCard>
    </>
  );
}
