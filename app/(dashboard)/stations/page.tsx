import { IdCard, MonitorCog } from "lucide-react";
import { type PageInput, read, readFiltered, readViewer } from "@/app/read.ts";
import { NewStation } from "@/components/fleet/enrolment.tsx";
import { StationTable } from "@/components/fleet/station-table.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { type Filter, optionsByName } from "@/components/ui/filters/filter.ts";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Page } from "@/components/ui/page.tsx";
import { LIMITS } from "@/core/api/limits.ts";

export const metadata = { title: "Stations" };

export default async function StationsPage({ searchParams }: PageInput) {
  const { allowed } = await readViewer();
  const readsRecords = allowed.includes("stations.get");
  const [list, procedures] = await Promise.all([
    readFiltered("stations.list", searchParams),
    readsRecords ? read("procedures.list", { limit: LIMITS.pageSize }) : undefined,
  ]);
  const named = procedures?.data.map(({ id, name }) => ({ id, name })) ?? [];
  const filters: Filter[] = [
    { kind: "choice", name: "procedure_ids", label: "Procedure", options: optionsByName(named) },
  ];
  const actions = allowed.includes("stations.create") && (
    <>
      <ButtonLink href="/stations/operators">
        <IdCard /> Operators
      </ButtonLink>
      <NewStation procedures={named} />
    </>
  );
  const empty = (
    <EmptyState icon={MonitorCog} title="No stations yet">
      A station is a computer that tests units. An engineer creates one here, and gets the command that enrols it.
    </EmptyState>
  );
  return (
    <Page title="Stations" actions={actions}>
      <FilterBar search="Name" filters={readsRecords ? filters : []}>
        {readsRecords && <LiveRefresh topics={["stations"]} />}
      </FilterBar>
      <ListCard list={list} empty={empty}>
        {(stations) => <StationTable stations={stations} linked={readsRecords} />}
      </ListCard>
    </Page>
  );
}
