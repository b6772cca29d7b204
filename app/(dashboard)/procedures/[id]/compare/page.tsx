import type { PageInput } from "@/app/read.ts";
import { ComparisonTable, ComparisonTrend } from "@/components/analytics/comparison.tsx";
import { Definitions } from "@/components/analytics/definitions.tsx";
import { Findings } from "@/components/analytics/findings.tsx";
import { SubjectChoice } from "@/components/analytics/subject-choice.tsx";
import { UrlChoice } from "@/components/analytics/url-choices.tsx";
import { Card } from "@/components/ui/card.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { split } from "@/core/api/run-filters.ts";
import { countOf } from "@/core/display/format-number.ts";
import { AnalysisPage, analyse, NothingMatches } from "../analysis.tsx";

const SPLITS = split.options.map((value) => ({ value, label: value.charAt(0).toUpperCase() + value.slice(1) }));

export default async function ComparePage(page: PageInput<"id">) {
  return (
    <AnalysisPage analysis={await analyse("analytics.compare", page)}>
      {(comparison, view, { figure, phase_name, measurement_name }) => {
        const { by, groups, findings, omitted_groups, counts, period_length } = comparison;
        const subject = { figure, phase_name, measurement_name };
        const total = groups.reduce((sum, { n }) => sum + n, 0);
        const omitted = omitted_groups > 0 ? ` ${countOf(omitted_groups, "smaller group")} not shown.` : "";
        return (
          <>
            <div className="flex flex-wrap items-center gap-2">
              <SubjectChoice procedureId={view.procedureId as string} current={comparison.subject} />
              <span className="text-muted">by</span>
              <UrlChoice label="Split" name="by" usual={by} options={SPLITS} />
            </div>
            {groups.length === 0 ? (
              <NothingMatches title="Nothing to compare" />
            ) : (
              <>
                <Findings view={view} subject={subject} findings={findings} />
                {findings.length === 0 && (
                  <Notice title="Nothing stands out">
                    Over {countOf(total, counts)}, no station, slot, batch, revision, operator or deployment differs
                    from the rest by more than chance would explain.
                  </Notice>
                )}
                <Card
                  title={`${comparison.subject} by ${by}`}
                  description={`A name opens that ${by}'s own charts.${omitted}`}
                  flush
                >
                  <ComparisonTable view={view} comparison={comparison} subject={subject} />
                </Card>
                <Card
                  title="Over time"
                  description={`${comparison.shows === "mean" ? "The mean of each" : "Each"} ${period_length}`}
                >
                  <ComparisonTrend view={view} comparison={comparison} subject={subject} />
                </Card>
              </>
            )}
            <Definitions of={comparison.definitions} />
          </>
        );
      }}
    </AnalysisPage>
  );
}
