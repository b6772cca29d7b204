import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { NoRuns } from "@/components/runs/no-runs.tsx";
import { runFilters } from "@/components/runs/run-filters.ts";
import { RunTable } from "@/components/runs/run-table.tsx";
import { api } from "@/components/ui/api.ts";
import { ExportMenu } from "@/components/ui/export-menu.tsx";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { LIMITS } from "@/core/api/limits.ts";

/** The runs that match the URL's filters, updating live: all of them, or those of one procedure. */
export async function RunList({
  searchParams,
  procedureId,
}: Pick<PageInput, "searchParams"> & { procedureId?: string }) {
  const scope = procedureId ? { procedure_ids: [procedureId] } : {};
  const [list, procedures, stations] = await Promise.all([
    readFiltered("runs.list", searchParams, { ...scope, include_total: true }),
    procedureId ? undefined : read("procedures.list", { limit: LIMITS.pageSize }),
    read("stations.list", { limit: LIMITS.pageSize }),
  ]);
  return (
    <>
      <FilterBar
        search="Serial number or run id"
        filters={runFilters({ procedures: procedures?.data, stations: stations.data })}
      >
        <LiveRefresh topics={["runs"]} />
        {list.answer && <ExportMenu href={api.urlOf("runs.export", scope)} />}
      </FilterBar>
      <ListCard list={list} empty={<NoRuns />}>
        {(runs) => <RunTable runs={runs} without={procedureId ? ["procedure"] : []} sortable />}
      </ListCard>
    </>
  );
}
