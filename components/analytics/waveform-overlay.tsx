"use client";

import { useMemo } from "react";
import type { OutputOf } from "../../core/api/table.ts";
import { seriesColour } from "../charts/colours.ts";
import { WaveformChart } from "../charts/waveform-chart.tsx";
import { type Waveform, waveformsOf } from "../runs/waveforms.ts";
import { paths } from "../ui/paths.ts";

type Runs = OutputOf<"analytics.waveforms">["data"];

/** A chart for each unit of measure. An axis has one colour in every run, and failed runs are drawn last, in red. */
function overlaid(runs: Runs): Waveform[] {
  const byUnit = new Map<string, Waveform>();
  const hasFailed = ({ measurement }: Runs[number]) => measurement.outcome === "FAIL";
  for (const run of runs.toSorted((a, b) => Number(hasFailed(a)) - Number(hasFailed(b)))) {
    for (const waveform of waveformsOf(run.measurement)) {
      const chart = byUnit.get(waveform.unit) ?? { ...waveform, series: [] };
      byUnit.set(waveform.unit, chart);
      for (const [at, series] of waveform.series.entries()) {
        const colour = hasFailed(run) ? "fail" : seriesColour(at);
        chart.series.push({
          ...series,
          colour,
          label: `${run.serial_number}: ${series.label}`,
          href: paths.run(run.run_id),
        });
      }
    }
  }
  return [...byUnit.values()];
}

export function WaveformOverlay({ label, runs }: { label: string; runs: Runs }) {
  const charts = useMemo(() => overlaid(runs), [runs]);
  if (charts.length === 0)
    return <p className="py-8 text-center text-muted">These values are not series of numbers.</p>;
  return charts.map(({ unit, ...chart }) => (
    <WaveformChart key={unit} label={charts.length > 1 ? `${label} (${unit})` : label} {...chart} />
  ));
}
