"use client";

import { clsx } from "clsx";
import { useEffect, useState } from "react";
import type { MeasurementName } from "../../core/api/analytics-figures.ts";
import type { TrialResult } from "../../core/api/analytics-trials.ts";
import type { InputOf } from "../../core/api/table.ts";
import type { Bin } from "../../core/statistics/histogram.ts";
import type { Spec } from "../../core/statistics/readings.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { Notice } from "../ui/notice.tsx";
import { Histogram } from "./histogram.tsx";
import { LimitHandle } from "./limit-handle.tsx";
import type { View } from "./links.ts";
import { ChangedUnits, NotTried, TrialTiles } from "./trial-outcome.tsx";
import { readTyped, type TypedLimits, typedOf } from "./typed-limits.ts";
import { useTrial } from "./use-trial.ts";

const SIDES = { min: "Minimum", max: "Maximum" } as const;
/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 400;

interface LimitBenchProps {
  view: View;
  selection: InputOf<"analytics.yield">;
  measurement: MeasurementName;
  spec: Spec;
  bins: Bin[];
  typed: TypedLimits;
  /** Of `typed`. */
  first: TrialResult;
}

/** Keeps the limits in the address, so that a trial can be sent to someone. */
function useAddress({ min, max }: TypedLimits, isChanged: boolean): void {
  useEffect(() => {
    const { pathname } = location;
    const timer = setTimeout(() => {
      const url = new URL(location.href);
      for (const [side, text] of Object.entries({ min, max })) {
        if (isChanged) url.searchParams.set(side, text);
        else url.searchParams.delete(side);
      }
      if (url.pathname === pathname && url.href !== location.href) history.replaceState(null, "", url);
    }, ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [min, max, isChanged]);
}

export function LimitBench({ view, selection, measurement, spec, bins, first, ...props }: LimitBenchProps) {
  const [typed, setTyped] = useState(props.typed);
  const present = typedOf(spec);
  const isChanged = typed.min !== present.min || typed.max !== present.max;
  const { limits, problem } = readTyped(typed);
  const question = problem ? undefined : { ...selection, limits: [{ ...measurement, ...limits, units: spec.units }] };
  const { result, failure, isStale } = useTrial(question, first);
  const set = (side: keyof TypedLimits, text: string) => setTyped((before) => ({ ...before, [side]: text }));
  useAddress(typed, isChanged);
  const sides = Object.keys(SIDES) as (keyof typeof SIDES)[];
  const trouble = problem ?? failure;
  return (
    <>
      <Card
        title="New limits"
        description="Drag a handle, or type. An empty box is no limit. Nothing is saved or deployed."
      >
        <div className="mb-4 flex flex-wrap items-end gap-3">
          {sides.map((side) => (
            <label key={side} className="w-28 text-muted text-xs/5">
              {SIDES[side]}
              {spec.units && ` (${spec.units})`}
              <input
                className="control tabular-nums"
                autoComplete="off"
                placeholder="No limit"
                value={typed[side]}
                onChange={({ target }) => set(side, target.value)}
              />
            </label>
          ))}
          <Button disabled={!isChanged} onClick={() => setTyped(present)}>
            Reset
          </Button>
        </div>
        <Histogram
          {...{ view, measurement, bins, limits: spec, height: 260 }}
          controls={(frame, range) =>
            sides.map((side) => (
              <LimitHandle
                key={side}
                {...{ side, frame, range, value: limits[side], other: limits[side === "min" ? "max" : "min"] }}
                onChange={(value) => set(side, String(value))}
              />
            ))
          }
        />
      </Card>
      {trouble && <Notice tone="fail">{trouble}</Notice>}
      <div aria-busy={isStale} className={clsx("flex flex-col gap-4", trouble && "hidden")}>
        <div role="status" aria-label="What would have happened">
          <TrialTiles result={result} />
        </div>
        <NotTried limits={result.not_tried} />
        <ChangedUnits result={result} />
      </div>
    </>
  );
}
