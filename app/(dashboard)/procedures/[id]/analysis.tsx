/** What the analytics pages of a procedure share. */
import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { Findings } from "@/components/analytics/findings.tsx";
import type { View } from "@/components/analytics/links.ts";
import { WindowChoice } from "@/components/analytics/url-choices.tsx";
import { runFilters } from "@/components/runs/run-filters.ts";
import { Card } from "@/components/ui/card.tsx";
import { EmptyState } from "@/components/ui/empty-state.tsx";
import { FilterBar } from "@/components/ui/filters/filter-bar.tsx";
import { FilterRefusal } from "@/components/ui/filters/filter-refusal.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Time } from "@/components/ui/time.tsx";
import { runSelection } from "@/core/api/analytics-figures.ts";
import { LIMITS } from "@/core/api/limits.ts";
import type { InputOf, OperationName, OutputOf } from "@/core/api/table.ts";
import type { ErrorFields } from "@/core/errors/error.ts";
import { readProcedure } from "./read-procedure.ts";

export const USUAL_DAYS = 30;

type Name = Extract<OperationName, `analytics.${string}`>;
type UrlQuery = Awaited<PageInput["searchParams"]>;

export type Analysis<Answer> = { answer: Answer; view: View; query: UrlQuery } | { refusal: ErrorFields };

const PROMINENT = new Set(["Station", "Started"]);

/** An analytics operation with the URL's query as its input, over the last 30 days unless that says otherwise. */
export async function analyse<Operation extends Name>(
  operation: Operation,
  { params, searchParams }: PageInput<"id">,
  fixed?: Partial<InputOf<Operation>>,
): Promise<Analysis<OutputOf<Operation>>> {
  const [{ id }, given] = await Promise.all([params.then(({ id }) => readProcedure(id)), searchParams]);
  const query = { ...given, days: given.days || String(USUAL_DAYS), procedure_id: id };
  const result = await readFiltered(operation, Promise.resolve(query), fixed);
  if (result.refusal) return { refusal: result.refusal };
  const isFilter = ([key]: [string, unknown]) => key !== "procedure_id" && Object.hasOwn(runSelection.shape, key);
  const { window } = result.answer as Pick<View, "window">;
  const view = { procedureId: id, filters: Object.fromEntries(Object.entries(given).filter(isFilter)), window };
  return { answer: result.answer, view, query };
}

interface AnalysisPageProps<Answer> {
  analysis: Analysis<Answer>;
  /** Off where a refresh would undo what the reader is doing. */
  live?: boolean;
  children(answer: Answer, view: View, query: UrlQuery): ReactNode;
}

/** The filters, and under them the page or the reason why there is none. */
export async function AnalysisPage<Answer>({ analysis, live = true, children }: AnalysisPageProps<Answer>) {
  const { data: stations } = await read("stations.list", { limit: LIMITS.pageSize });
  const filters = runFilters({ stations }).map((filter) => ({ ...filter, extra: !PROMINENT.has(filter.label) }));
  const since = "view" in analysis && !analysis.query.started_after && analysis.view.window.started_after;
  return (
    <>
      <FilterBar filters={filters}>
        {since && (
          <span className="text-muted text-xs max-sm:hidden">
            Since <Time value={since} to="day" />
          </span>
        )}
        <WindowChoice usual={USUAL_DAYS} />
        {live && <LiveRefresh topics={["runs"]} />}
      </FilterBar>
      {"refusal" in analysis ? (
        <FilterRefusal refusal={analysis.refusal} />
      ) : (
        children(analysis.answer, analysis.view, analysis.query)
      )}
    </>
  );
}

export function NothingMatches({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <Card flush>
      <EmptyState icon={SearchX} title={title}>
        {children ??
          "Widen the window or clear a filter. Simulated, partial and preview runs and reference samples are left out unless a filter asks for them."}
      </EmptyState>
    </Card>
  );
}

/** Which splits stand out, for the subject that `subject` names. */
export async function StandOuts({ page, subject = {} }: { page: PageInput<"id">; subject?: Record<string, string> }) {
  const analysis = await analyse("analytics.compare", page, subject);
  return (
    "answer" in analysis && <Findings view={analysis.view} subject={subject} findings={analysis.answer.findings} />
  );
}
