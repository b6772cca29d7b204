import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { runFilters } from "@/components/runs/run-filters.ts";
import { RunTable } from "@/components/runs/run-table.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { paths } from "@/components/ui/paths.ts";
import type { Column } from "@/components/ui/table.tsx";
import type { RunSummary } from "@/core/api/runs.ts";

/** Runs of the same procedure to compare with: first the unit's own and the golden unit's, then any. */
export async function Candidates({ run, searchParams }: Pick<PageInput, "searchParams"> & { run: RunSummary }) {
  const scope = { procedure_ids: [run.procedure.id] };
  const [list, own, golden] = await Promise.all([
    readFiltered("runs.list", searchParams, scope),
    read("runs.list", { ...scope, unit_ids: [run.unit.id], limit: 4 }),
    read("runs.list", { ...scope, samples: ["golden"], outcomes: ["PASS"], limit: 1 }),
  ]);
  const suggested = [...own.data, ...golden.data.filter(({ unit }) => unit.id !== run.unit.id)].filter(
    ({ id }) => id !== run.id,
  );
  const choose: Column<RunSummary> = {
    header: "Choose",
    hideHeader: true,
    align: "right",
    cell: ({ id }) =>
      id === run.id ? (
        <span className="text-muted text-xs">This run</span>
      ) : (
        <ButtonLink size="small" href={paths.compare(run.id, id)}>
          Compare
        </ButtonLink>
      ),
  };
  return (
    <>
      {suggested.length > 0 && (
        <Card title="Suggested" description="Other runs of this unit, and the latest pass of a golden unit." flush>
          <RunTable label="Suggested runs" runs={suggested} without={["procedure"]} extra={choose} />
        </Card>
      )}
      <FilterBar search="Serial number or run id" filters={runFilters({})} />
      <ListCard list={list} empty={null}>
        {(runs) => <RunTable runs={runs} without={["procedure"]} extra={choose} sortable />}
      </ListCard>
    </>
  );
}
