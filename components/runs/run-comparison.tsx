"use client";

import { clsx } from "clsx";
import { type ReactNode, useState } from "react";
import { formatDuration, formatNumber } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { Card } from "../ui/card.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { Segmented } from "../ui/segmented.tsx";
import type { Attempt } from "./attempts.ts";
import {
  differenceOf,
  limitsDiffer,
  type Pair,
  pairedAttempts,
  pairedMeasurements,
  pairedReadings,
  standsOut,
} from "./comparison.ts";
import { isSeries, type PageMeasurement } from "./long-series.ts";
import { type ChartSource, MeasurementCharts } from "./measurement-charts.tsx";
import { ReadingBar, ReadingLimits, ReadingOutcome, ReadingValue } from "./reading-row.tsx";
import type { Reading } from "./readings.ts";

const SIDES = ["a", "b"] as const;

const VIEWS = [
  { value: "all", label: "All" },
  { value: "differences", label: "Differences" },
] as const;

export interface ComparedRun {
  id: string;
  attempts: Attempt[];
}

type Runs = Record<(typeof SIDES)[number], ComparedRun>;

const measurementStandsOut = (pair: Pair<PageMeasurement>) => pairedReadings(pair).some(standsOut);
const signed = (difference: number, text: string) => (difference > 0 ? `+${text}` : text);

export function RunComparison(runs: Runs) {
  const [view, setView] = useState<"all" | "differences">("all");
  const phases = pairedAttempts(runs.a.attempts, runs.b.attempts)
    .map((phase) => ({
      phase,
      measurements: pairedMeasurements(phase).filter((one) => view === "all" || measurementStandsOut(one)),
    }))
    .filter(
      ({ phase, measurements }) =>
        view === "all" || measurements.length > 0 || phase.a?.shownOutcome !== phase.b?.shownOutcome,
    );
  return (
    <Card
      title="Results"
      actions={<Segmented label="Results shown" value={view} options={VIEWS} onChange={setView} />}
      flush
    >
      <Row
        label={<span className="max-md:hidden">Phase or measurement</span>}
        a="Run A"
        b="Run B"
        difference="B − A"
        className="text-muted text-xs"
      />
      {phases.length === 0 && (
        <EmptyState title="Nothing differs">Both runs have the same phases, limits and outcomes.</EmptyState>
      )}
      {phases.map(({ phase, measurements }) => (
        <div key={phase.key} className="border-t">
          <PhaseRow phase={phase} />
          {measurements.map((measurement) => (
            <MeasurementRows key={measurement.key} runs={runs} phase={phase} pair={measurement} />
          ))}
        </div>
      ))}
    </Card>
  );
}

function Row(props: { label: ReactNode; a: ReactNode; b: ReactNode; difference: ReactNode; className?: string }) {
  const absent = <span className="text-muted text-xs">Not in this run</span>;
  return (
    <div
      className={clsx(
        "wrap-anywhere grid min-h-8 grid-cols-2 items-center gap-x-6 px-4 py-1 md:grid-cols-[minmax(0,3fr)_minmax(0,4fr)_minmax(0,4fr)_6.5rem]",
        props.className,
      )}
    >
      <div className="max-md:col-span-2">{props.label}</div>
      <div>{props.a ?? absent}</div>
      <div>{props.b ?? absent}</div>
      <div className="text-right text-muted text-xs tabular-nums max-md:hidden">{props.difference}</div>
    </div>
  );
}

function PhaseRow({ phase: { a, b } }: { phase: Pair<Attempt> }) {
  const side = (attempt?: Attempt) =>
    attempt && (
      <span className="flex items-center justify-between gap-2 text-muted text-xs tabular-nums">
        {formatDuration(attempt.duration)}
        {attempt.tries > 1 && `, attempt ${attempt.number}`}
        <OutcomeBadge outcome={attempt.shownOutcome} />
      </span>
    );
  const difference = a && b && signed(b.duration - a.duration, formatDuration(b.duration - a.duration));
  return (
    <Row
      label={<h3 className="font-medium">{(a ?? b)?.name}</h3>}
      a={side(a)}
      b={side(b)}
      difference={difference}
      className="bg-canvas"
    />
  );
}

function MeasurementRows({ runs, phase, pair }: { runs: Runs; phase: Pair<Attempt>; pair: Pair<PageMeasurement> }) {
  const sources = SIDES.flatMap((side): ChartSource[] => {
    const [attempt, measurement] = [phase[side], pair[side]];
    if (!attempt?.measurements || !measurement || !isSeries(measurement)) return [];
    const index = attempt.measurements.indexOf(measurement);
    return [{ runId: runs[side].id, phase: attempt.position, index, measurement, prefix: `${side.toUpperCase()}: ` }];
  });
  const first = sources[0]?.measurement;
  return (
    <div className="border-line/60 border-t">
      {pairedReadings(pair).map((readings, index) => (
        <ReadingsRow key={readings.key} pair={readings} nested={index > 0} />
      ))}
      {first && (
        <div className="px-4">
          <MeasurementCharts label={first.label ?? first.name} sources={sources} />
        </div>
      )}
    </div>
  );
}

function ReadingsRow({ pair, nested }: { pair: Pair<Reading>; nested: boolean }) {
  const either = pair.a ?? pair.b;
  const changed = limitsDiffer(pair);
  const difference = differenceOf(pair);
  const side = (reading?: Reading) =>
    reading && (
      <div className="grid grid-cols-[1fr_auto] items-center gap-x-3 xl:grid-cols-[1fr_1fr_4.25rem]">
        <div>
          <ReadingValue reading={reading} />
          {changed && (
            <div>
              <ReadingLimits reading={reading} />
            </div>
          )}
        </div>
        <div className="max-xl:hidden">
          <ReadingBar reading={reading} />
        </div>
        <div className="text-right">
          <ReadingOutcome reading={reading} />
        </div>
      </div>
    );
  const label = either && (
    <div className={clsx(nested && "pl-3 text-muted")}>
      {either.label} {changed ? <Badge tone="accent">Limits differ</Badge> : <ReadingLimits reading={either} />}
    </div>
  );
  return (
    <Row
      label={label}
      a={side(pair.a)}
      b={side(pair.b)}
      difference={difference !== null && `${signed(difference, formatNumber(difference, 4))} ${either?.unit}`}
    />
  );
}
