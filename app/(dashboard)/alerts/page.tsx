import { Bell } from "lucide-react";
import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { KIND_OPTIONS } from "@/components/alerts/alert-kinds.ts";
import { AlertTable, RuleTable } from "@/components/alerts/alert-tables.tsx";
import { NewRule } from "@/components/alerts/rule-controls.tsx";
import { Card } from "@/components/ui/card.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { type Filter, optionsByName } from "@/components/ui/filters/filter.ts";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Page } from "@/components/ui/page.tsx";
import { LIMITS } from "@/core/api/limits.ts";

export const metadata = { title: "Alerts" };

const FILTERS: Filter[] = [{ kind: "choice", name: "kinds", label: "Kind", options: KIND_OPTIONS }];

export default async function AlertsPage({ searchParams }: PageInput) {
  const [list, rules, procedures] = await Promise.all([
    readFiltered("alerts.list", searchParams),
    read("alerts.list_rules", { limit: LIMITS.pageSize }),
    read("procedures.list", { limit: LIMITS.pageSize }),
  ]);
  const hasRules = rules.data.length > 0;
  const empty = (
    <EmptyState icon={Bell} title={hasRules ? "All is quiet" : "Alerts are off"}>
      {hasRules
        ? "No rule has raised an alert."
        : "Add a rule to hear of a yield drop, failures in a row, drift, a golden unit that fails or a station offline."}
    </EmptyState>
  );
  return (
    <Page
      title="Alerts"
      actions={
        <>
          <LiveRefresh topics={["alerts"]} />
          <NewRule procedures={optionsByName(procedures.data)} />
        </>
      }
    >
      {hasRules && <FilterBar filters={FILTERS} />}
      <ListCard list={list} empty={empty}>
        {(alerts) => <AlertTable alerts={alerts} />}
      </ListCard>
      {hasRules && (
        <Card title="Rules" flush>
          <RuleTable rules={rules.data} />
        </Card>
      )}
    </Page>
  );
}
