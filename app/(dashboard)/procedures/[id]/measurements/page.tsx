import type { PageInput } from "@/app/read.ts";
import { Definitions } from "@/components/analytics/definitions.tsx";
import { RankingTable } from "@/components/analytics/ranking-table.tsx";
import { Card } from "@/components/ui/card.tsx";
import { countOf } from "@/core/display/format-number.ts";
import { CAPABLE_FROM } from "@/core/statistics/capability.ts";
import { AnalysisPage, analyse, NothingMatches } from "../analysis.tsx";

export default async function MeasurementsPage(page: PageInput<"id">) {
  return (
    <AnalysisPage analysis={await analyse("analytics.measurements", page)}>
      {({ data, definitions }, view) => {
        if (data.length === 0) return <NothingMatches title="No measurements" />;
        const incapable = data.filter(({ all }) => all.cpk !== null && all.cpk < CAPABLE_FROM).length;
        const summary = `${countOf(data.length, "measurement")}, each under its latest limits. Cpk is under ${CAPABLE_FROM} for ${incapable || "none"}.`;
        return (
          <>
            <Card title="Capability" description={summary} flush>
              <RankingTable view={view} rows={data} />
            </Card>
            <Definitions of={definitions} />
          </>
        );
      }}
    </AnalysisPage>
  );
}
