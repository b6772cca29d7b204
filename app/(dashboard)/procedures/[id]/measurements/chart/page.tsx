import { GitCompareArrows, SlidersHorizontal } from "lucide-react";
import type { PageInput } from "@/app/read.ts";
import { CapabilityTiles } from "@/components/analytics/capability-figures.tsx";
import { CategoryCards, OutcomeCard } from "@/components/analytics/category-cards.tsx";
import { Definitions } from "@/components/analytics/definitions.tsx";
import { pageLink, type View } from "@/components/analytics/links.ts";
import { NumberCards } from "@/components/analytics/number-cards.tsx";
import { WaveformOverlay } from "@/components/analytics/waveform-overlay.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { Card } from "@/components/ui/card.tsx";
import { FilterRefusal } from "@/components/ui/filters/filter-refusal.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import type { OutputOf } from "@/core/api/table.ts";
import { countOf } from "@/core/display/format-number.ts";
import { AnalysisPage, analyse, NothingMatches, StandOuts } from "../../analysis.tsx";
import { MeasurementHeading, namedMeasurement } from "../heading.tsx";

type Measurement = OutputOf<"analytics.measurement">;

const isSeries = ({ kind }: Measurement) => kind === "multidimensional" || kind === "json";

async function Waveforms({ page, label }: { page: PageInput<"id">; label: string }) {
  const analysis = await analyse("analytics.waveforms", page);
  if ("refusal" in analysis) return <FilterRefusal refusal={analysis.refusal} />;
  const { data } = analysis.answer;
  return (
    <Card
      title="Overlay"
      description={`The latest ${countOf(data.length, "run")}, failed ones in red. Click a line to open its run.`}
    >
      <WaveformOverlay label={label} runs={data} />
    </Card>
  );
}

function Charts({ page, view, measurement }: { page: PageInput<"id">; view: View; measurement: Measurement }) {
  const { kind, chart, capability, definitions } = measurement;
  if (kind === "boolean" || kind === "string") return <CategoryCards view={view} measurement={measurement} />;
  if (isSeries(measurement)) {
    return (
      <>
        <Waveforms page={page} label={measurement.label} />
        <OutcomeCard view={view} measurement={measurement} />
      </>
    );
  }
  return (
    <>
      <CapabilityTiles figures={capability} />
      {capability.remarks.length > 0 && <Notice>{capability.remarks.join(" ")}</Notice>}
      {chart.count > 0 ? (
        <NumberCards view={view} measurement={measurement} />
      ) : (
        <OutcomeCard view={view} measurement={measurement} />
      )}
      <Definitions of={definitions} />
    </>
  );
}

export default async function MeasurementPage(page: PageInput<"id">) {
  const name = await namedMeasurement(page);
  const [analysis, standOuts] = await Promise.all([
    analyse("analytics.measurement", page),
    StandOuts({ page, subject: name }),
  ]);
  return (
    <AnalysisPage analysis={analysis} live={!("answer" in analysis && isSeries(analysis.answer))}>
      {(measurement, view) => (
        <>
          <MeasurementHeading view={view} measurement={measurement}>
            <ButtonLink href={pageLink(view, "compare", name)}>
              <GitCompareArrows /> Compare
            </ButtonLink>
            {measurement.chart.count > 0 && (
              <ButtonLink variant="primary" href={pageLink(view, "trial", name)}>
                <SlidersHorizontal /> Try a limit
              </ButtonLink>
            )}
          </MeasurementHeading>
          {standOuts}
          {measurement.results > 0 ? (
            <Charts page={page} view={view} measurement={measurement} />
          ) : (
            <NothingMatches title="No values" />
          )}
        </>
      )}
    </AnalysisPage>
  );
}
