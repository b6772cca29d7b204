"use client";

import type { DeploymentMark, Period } from "../../core/api/analytics-figures.ts";
import { formatCount, formatDuration, formatNumber } from "../../core/display/format-number.ts";
import type { PeriodLength } from "../../core/statistics/periods.ts";
import { fewerTicks, rangeOf } from "../charts/axes.ts";
import { type ChartColour, cssColour } from "../charts/colours.ts";
import { Dots, lineThrough, Milestones, type Pixel } from "../charts/marks.tsx";
import { Plot } from "../charts/plot.tsx";
import type { Query } from "../ui/paths.ts";
import { useViewer } from "../ui/viewer.tsx";
import { runsLink, type View } from "./links.ts";
import { periodName, shortTime } from "./wording.ts";

const WIDEST_COLUMN = 40;

export interface PeriodSeries {
  label: string;
  colour: ChartColour;
  /** Beside the periods. Null is a period with nothing in it. */
  values: (number | null)[];
  /** Beside the periods: what the pointer reads out. */
  details?: string[];
  /** The run filters behind its points. */
  runs: Query;
}

interface PeriodChartProps {
  label: string;
  view: View;
  periods: Period[];
  length: PeriodLength;
  series: PeriodSeries[];
  deployments?: DeploymentMark[];
  height?: number;
}

/** Period `n` is drawn around x = n. */
function usePeriodAxis({ view, periods, length, deployments = [] }: PeriodChartProps) {
  const { timeZone } = useViewer();
  const ticks = periods.map((period, at) => ({ at, label: shortTime(period.started_after, length, timeZone) }));
  const marks = deployments.map(({ label, first_run_at }) => {
    const at = periods.findLastIndex(({ started_after }) => started_after <= first_run_at);
    const [from = 0, until = 0] = [periods[at]?.started_after, periods[at]?.started_before].map((end) =>
      Date.parse(end ?? ""),
    );
    return { label: `Deployed ${label}`, at: at - 0.5 + ((Date.parse(first_run_at) - from) / (until - from) || 0) };
  });
  function spotOf(series: PeriodSeries, at: number, y: number, figure: string) {
    const period = periods[at] as Period;
    const { started_after, started_before } = period;
    const href = runsLink(view, { ...series.runs, started_after, started_before });
    const lines = [`${series.label}: ${series.details?.[at] ?? figure}`];
    return { x: at, y, href, title: periodName(period, length, timeZone), lines };
  }
  return {
    x: { min: -0.5, max: periods.length - 0.5 },
    xTicks: (room: number) => fewerTicks(ticks, room),
    marks,
    spotOf,
  };
}

const Y_LABELS = {
  share: (value: number) => `${formatNumber(value * 100)}%`,
  duration: formatDuration,
  number: (value: number) => formatNumber(value, 12),
};

function legendOf(series: PeriodSeries[]): Pick<PeriodSeries, "label" | "colour">[] {
  const named = series.filter(({ colour }) => colour !== "muted");
  return named.length < series.length ? [...named, { label: "Others", colour: "muted" }] : named;
}

export function TrendChart({ of, ...props }: PeriodChartProps & { of: keyof typeof Y_LABELS }) {
  const { label, series, periods, height = 220 } = props;
  const { marks, spotOf, ...axis } = usePeriodAxis(props);
  const range = rangeOf(series.flatMap(({ values }) => values));
  const y = of === "share" ? { min: Math.max(range.min, 0), max: Math.min(range.max, 1) } : range;
  const spots = periods.flatMap((_, at) =>
    series.flatMap((each) => {
      const value = each.values[at] ?? null;
      return value === null ? [] : spotOf(each, at, value, Y_LABELS[of](value));
    }),
  );
  return (
    <Plot {...axis} {...{ label, height, y, spots }} yLabel={Y_LABELS[of]} legend={legendOf(series)}>
      {(frame) => (
        <>
          <Milestones frame={frame} marks={marks} />
          {series.toReversed().map(({ label, colour, values }) => {
            const pixels = values.flatMap((value, at): Pixel[] =>
              value === null ? [] : [[frame.x(at), frame.y(value)]],
            );
            return (
              <g key={label} opacity={colour === "muted" ? 0.5 : 1}>
                <path
                  d={lineThrough(pixels)}
                  fill="none"
                  stroke={cssColour(colour)}
                  strokeWidth={1.75}
                  strokeLinejoin="round"
                />
                <Dots at={pixels} size={periods.length > 60 ? 3 : 5} colour={colour} />
              </g>
            );
          })}
        </>
      )}
    </Plot>
  );
}

/** Counts, stacked in the order of the series. */
export function ColumnChart(props: PeriodChartProps) {
  const { label, series, periods, height = 180 } = props;
  const { marks, spotOf, ...axis } = usePeriodAxis(props);
  const blocks = periods.flatMap((_, at) => {
    let top = 0;
    return series.flatMap((each) => {
      const count = each.values[at] ?? 0;
      top += count;
      return count > 0 ? { each, at, count, top } : [];
    });
  });
  const y = { min: 0, max: Math.max(1, ...blocks.map(({ top }) => top)) * 1.05 };
  const spots = blocks.map(({ each, at, count, top }) => spotOf(each, at, top - count / 2, formatCount(count)));
  return (
    <Plot {...axis} {...{ label, height, y, spots }} yLabel={formatCount} wholeY legend={series}>
      {(frame) => {
        const width = Math.min(WIDEST_COLUMN, ((frame.right - frame.left) / periods.length) * 0.72);
        return (
          <>
            <Milestones frame={frame} marks={marks} />
            {blocks.map(({ each, at, count, top }) => (
              <rect
                key={`${at} ${top}`}
                x={frame.x(at) - width / 2}
                y={frame.y(top)}
                width={width}
                height={Math.max(1, frame.y(top - count) - frame.y(top))}
                fill={cssColour(each.colour)}
                opacity={0.85}
              />
            ))}
          </>
        );
      }}
    </Plot>
  );
}
