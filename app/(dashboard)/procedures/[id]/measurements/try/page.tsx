import { ChartLine } from "lucide-react";
import { type PageInput, read } from "@/app/read.ts";
import { Definitions } from "@/components/analytics/definitions.tsx";
import { LimitBench } from "@/components/analytics/limit-bench.tsx";
import { nameOf, pageLink, type View } from "@/components/analytics/links.ts";
import { readTyped, typedOf } from "@/components/analytics/typed-limits.ts";
import { ButtonLink } from "@/components/ui/button.tsx";
import { type Query, withQuery } from "@/components/ui/paths.ts";
import { type InputOf, OPERATIONS, type OutputOf } from "@/core/api/table.ts";
import { inputFromQuery } from "@/server/api/query.ts";
import { AnalysisPage, analyse, NothingMatches } from "../../analysis.tsx";
import { MeasurementHeading, namedMeasurement } from "../heading.tsx";

async function Bench({
  view,
  query,
  measurement,
}: {
  view: View;
  query: Query;
  measurement: OutputOf<"analytics.measurement">;
}) {
  const { units, lower_limit, upper_limit } = measurement.capability;
  const spec = { units, lower_limit, upper_limit };
  const present = typedOf(spec);
  const typed = { min: String(query.min ?? present.min), max: String(query.max ?? present.max) };
  const { limits, problem } = readTyped(typed);
  const filters = inputFromQuery(OPERATIONS["analytics.yield"], new URLSearchParams(withQuery("", query)));
  const selection = filters as InputOf<"analytics.yield">;
  const name = nameOf(measurement);
  const first = await read("analytics.try_limits", {
    ...selection,
    limits: [{ ...name, ...(!problem && limits), units }],
  });
  return (
    <>
      <LimitBench
        key={JSON.stringify([selection, name])}
        {...{ view, selection, spec, typed, first }}
        measurement={name}
        bins={measurement.histogram}
      />
      <Definitions of={first.definitions} />
    </>
  );
}

export default async function TryLimitPage(page: PageInput<"id">) {
  const name = await namedMeasurement(page);
  return (
    <AnalysisPage analysis={await analyse("analytics.measurement", page, { counted: "first" })} live={false}>
      {(measurement, view, query) => (
        <>
          <MeasurementHeading view={view} measurement={measurement}>
            <ButtonLink href={pageLink(view, "measurement", name)}>
              <ChartLine /> Back to the charts
            </ButtonLink>
          </MeasurementHeading>
          {measurement.chart.count > 0 ? (
            <Bench view={view} query={query} measurement={measurement} />
          ) : (
            <NothingMatches title="No numbers to try a limit on" />
          )}
        </>
      )}
    </AnalysisPage>
  );
}
