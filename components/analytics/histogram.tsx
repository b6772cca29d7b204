"use client";

import type { ReactNode } from "react";
import type { MeasurementName } from "../../core/api/analytics-figures.ts";
import { countOf, formatCount, formatNumber } from "../../core/display/format-number.ts";
import type { Range } from "../../core/display/thinning.ts";
import type { SpecLimits } from "../../core/statistics/capability.ts";
import type { Bin } from "../../core/statistics/histogram.ts";
import { type Frame, nearby, rangeOf, roundTicks } from "../charts/axes.ts";
import { Plot } from "../charts/plot.tsx";
import { measuredBy, runsLink, type View } from "./links.ts";

const LEGEND = [
  { label: "Passed", colour: "series-1" },
  { label: "Failed", colour: "fail" },
] as const;

const number = (value: number) => formatNumber(value, 12);

/** The bins and the limits that are near them, with room at both ends for strays. */
export function histogramRange(bins: Bin[], { lower_limit, upper_limit }: SpecLimits): Range {
  const edges = rangeOf(
    bins.flatMap(({ from, below }) => [from, below]),
    0,
  );
  return rangeOf([edges.min, edges.max, ...nearby([lower_limit, upper_limit], edges, 6)], 0.12);
}

function titleOf({ from, below }: Bin): string {
  if (from === null) return `Strays below ${number(below ?? 0)}`;
  return below === null ? `Strays from ${number(from)}` : `${number(from)} to under ${number(below)}`;
}

interface HistogramProps {
  view: View;
  measurement: MeasurementName;
  bins: Bin[];
  limits: SpecLimits;
  height?: number;
  controls?(frame: Frame, range: Range): ReactNode;
}

export function Histogram({ view, measurement, bins, limits, height = 220, controls }: HistogramProps) {
  const x = histogramRange(bins, limits);
  const strayWidth = (x.max - x.min) / 50;
  const bars = bins
    .filter(({ count }) => count > 0)
    .map((bin) => {
      if (bin.from === null) return { ...bin, left: x.min, right: x.min + strayWidth };
      return { ...bin, left: bin.below === null ? x.max - strayWidth : bin.from, right: bin.below ?? x.max };
    });
  const spots = bars.map((bar) => ({
    x: (bar.left + bar.right) / 2,
    y: bar.count,
    href: runsLink(view, { ...measuredBy(measurement), value_min: bar.from, value_below: bar.below }),
    title: titleOf(bar),
    lines: [`${countOf(bar.count, "value")}${bar.failed ? `, ${formatCount(bar.failed)} failed` : ""}`],
  }));
  const drawnLimits = nearby([limits.lower_limit, limits.upper_limit], x, 0);
  return (
    <Plot
      {...{ label: "Histogram", height, x, spots }}
      y={{ min: 0, max: Math.max(1, ...bars.map(({ count }) => count)) * 1.05 }}
      xTicks={(room) => roundTicks(x, room + 1).map((at) => ({ at, label: number(at) }))}
      yLabel={formatCount}
      wholeY
      legend={[
        ...LEGEND,
        ...(drawnLimits.length > 0 ? [{ label: "Present limits", colour: "fail", dashed: true } as const] : []),
      ]}
      controls={controls && ((frame) => controls(frame, x))}
    >
      {(frame) => (
        <>
          {bars.map(({ left, right, count, failed, from, below }) => {
            const box = { x: frame.x(left), width: Math.max(1, frame.x(right) - frame.x(left) - 1) };
            // One value among thousands must still be seen.
            const heightOf = (values: number) => (values > 0 ? Math.max(2, frame.bottom - frame.y(values)) : 0);
            return (
              <g key={left} opacity={0.85}>
                <rect {...box} y={frame.bottom - heightOf(count)} height={heightOf(count)} className="fill-series-1" />
                <rect {...box} y={frame.bottom - heightOf(failed)} height={heightOf(failed)} className="fill-fail" />
                {(from === null || below === null) && (
                  <text
                    x={box.x + box.width / 2}
                    y={frame.bottom - heightOf(count) - 4}
                    textAnchor="middle"
                    className="fill-ink"
                  >
                    {from === null ? "←" : "→"}
                  </text>
                )}
              </g>
            );
          })}
          <path
            d={drawnLimits.map((limit) => `M${frame.x(limit)} ${frame.top}V${frame.bottom}`).join("")}
            className="stroke-fail"
            strokeWidth={1.25}
            strokeDasharray="7 4"
          />
        </>
      )}
    </Plot>
  );
}
