import { ChevronRight } from "lucide-react";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/read.ts";
import { pageLink, type View } from "@/components/analytics/links.ts";
import { describeRange } from "@/components/analytics/wording.ts";
import { Link } from "@/components/ui/link.tsx";
import { paths } from "@/components/ui/paths.ts";
import type { MeasurementName } from "@/core/api/analytics-figures.ts";
import type { OutputOf } from "@/core/api/table.ts";
import { countOf, formatCount } from "@/core/display/format-number.ts";

/** An address that names no measurement leads to the list of them. */
export async function namedMeasurement({ params, searchParams }: PageInput<"id">): Promise<MeasurementName> {
  const query = await searchParams;
  const [phase_name, measurement_name] = [query.phase_name, query.measurement_name].map((name) => [name].flat().at(-1));
  if (!phase_name || !measurement_name) redirect(`${paths.procedure((await params).id)}/measurements`);
  return { phase_name, measurement_name };
}

interface HeadingProps {
  view: View;
  measurement: OutputOf<"analytics.measurement">;
  /** Buttons. */
  children: ReactNode;
}

export function MeasurementHeading({ view, measurement, children }: HeadingProps) {
  const { label, phase_name, capability, results, failed } = measurement;
  const limits = describeRange(capability, capability.units);
  const facts = [
    phase_name,
    limits && `limits ${limits}`,
    results > 0 && `${formatCount(failed)} of ${countOf(results, "value")} failed`,
  ];
  return (
    <div className="flex flex-wrap items-center justify-between gap-3">
      <div className="wrap-anywhere min-w-0">
        <div className="flex flex-wrap items-center gap-1 text-base">
          <Link href={pageLink(view, "measurements")} className="text-muted">
            Measurements
          </Link>
          <ChevronRight className="size-4 text-muted" />
          <h2 className="font-semibold">{label}</h2>
        </div>
        <p className="text-muted">{facts.filter(Boolean).join(" · ")}</p>
      </div>
      <div className="flex gap-2">{children}</div>
    </div>
  );
}
