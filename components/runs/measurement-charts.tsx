"use client";

import { useEffect, useMemo, useState } from "react";
import { describeError } from "../../core/errors/describe-error.ts";
import { errorFields } from "../../core/errors/error.ts";
import type { RecordMeasurement, RunRecord } from "../../core/run/record.ts";
import { seriesColour } from "../charts/colours.ts";
import { WaveformChart } from "../charts/waveform-chart.tsx";
import { api } from "../ui/api.ts";
import { Notice } from "../ui/notice.tsx";
import { Skeleton } from "../ui/skeleton.tsx";
import type { PageMeasurement } from "./long-series.ts";
import { PointList } from "./point-list.tsx";
import { type Waveform, waveformsOf } from "./waveforms.ts";

/** A measurement, and where to find its points if the page came without them. */
export interface ChartSource {
  runId: string;
  phase: number;
  index: number;
  measurement: PageMeasurement;
  /** Tells its series from those of another run. */
  prefix?: string;
}

/** Every chart of a run shares one request. */
const requests = new Map<string, Promise<RunRecord>>();

async function wholeMeasurement({ runId, phase, index, measurement }: ChartSource): Promise<RecordMeasurement> {
  if (!measurement.held_back) return measurement;
  const request =
    requests.get(runId) ??
    api.runs
      .get_record({ id: runId })
      .then(({ record }) => record)
      .finally(() => requests.delete(runId));
  requests.set(runId, request);
  return (await request).phases?.[phase]?.measurements?.[index] ?? measurement;
}

/** Lays the series of several runs over each other, unit by unit. */
function overlaid(measurements: RecordMeasurement[], sources: ChartSource[]): Waveform[] {
  const byUnit = new Map<string, Waveform>();
  for (const [index, measurement] of measurements.entries()) {
    for (const waveform of waveformsOf(measurement)) {
      const chart = byUnit.get(waveform.unit) ?? { ...waveform, series: [], limits: [] };
      for (const series of waveform.series) {
        const label = `${sources[index]?.prefix ?? ""}${series.label}`;
        chart.series.push({ ...series, label, colour: seriesColour(chart.series.length) });
      }
      chart.limits.push(...waveform.limits);
      byUnit.set(waveform.unit, chart);
    }
  }
  return [...byUnit.values()];
}

/** A stored run never changes, so the first `sources` stand for good and a refresh keeps the zoom. */
export function MeasurementCharts({ label, sources: given }: { label: string; sources: ChartSource[] }) {
  const [sources] = useState(given);
  const [whole, setWhole] = useState(() => {
    const measurements = sources.map((source) => source.measurement);
    return measurements.some((one) => one.held_back) ? undefined : measurements;
  });
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    if (!whole)
      Promise.all(sources.map(wholeMeasurement)).then(setWhole, (error) =>
        setFailure(describeError(errorFields(error))),
      );
  }, [sources, whole]);
  const waveforms = useMemo(() => whole && overlaid(whole, sources), [whole, sources]);

  if (failure) {
    return (
      <Notice tone="fail" title="The series could not be loaded">
        {failure}
      </Notice>
    );
  }
  if (!waveforms) return <Skeleton className="my-2 h-64" />;
  return (
    <div className="flex flex-col gap-2 pb-3">
      {waveforms.map(({ unit, ...chart }) => (
        <WaveformChart key={unit} label={waveforms.length > 1 ? `${label} (${unit})` : label} {...chart} />
      ))}
      {whole?.length === 1 && whole[0] && <PointList measurement={whole[0]} />}
    </div>
  );
}
