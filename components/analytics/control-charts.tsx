"use client";

import type { ControlChartOutput } from "../../core/api/analytics-measurements.ts";
import { formatMeasure, formatNumber } from "../../core/display/format-number.ts";
import type { Range } from "../../core/display/thinning.ts";
import { formatTime } from "../../core/display/zoned-time.ts";
import { NELSON_RULES, type NelsonRule } from "../../core/statistics/nelson-rules.ts";
import { type Frame, nearby, rangeOf, roundTicks } from "../charts/axes.ts";
import { Dots, lineThrough, Milestones, type Pixel } from "../charts/marks.tsx";
import { Plot } from "../charts/plot.tsx";
import { paths } from "../ui/paths.ts";
import { useViewer } from "../ui/viewer.tsx";
import { shortTime } from "./wording.ts";

type Point = ControlChartOutput["points"][number];

const TWO_DAYS_MS = 2 * 86_400_000;

const LEGEND = [
  { label: "Value", colour: "series-1" },
  { label: "Breaks a Nelson rule", colour: "series-2" },
  { label: "Failed", colour: "fail" },
  { label: "Limits", colour: "fail", dashed: true },
  { label: "Control limits and mean", colour: "muted", dashed: true },
] as const;

const yLabel = (value: number) => formatNumber(value, 12);
const isInside = (value: number | null, { min, max }: Range): value is number =>
  value !== null && value >= min && value <= max;

/** Values stand in the order of testing, evenly spaced, so nights and weekends leave no gaps. */
function timeTicks(points: Point[], count: number, room: number, timeZone: string) {
  const spanMs = Date.parse(points.at(-1)?.started_at ?? "") - Date.parse(points[0]?.started_at ?? "");
  const chosen = Array.from({ length: room }, (_, nth) =>
    points.find(({ index }) => index >= Math.floor((nth * count) / room)),
  );
  const ticks = chosen.flatMap((point) =>
    point
      ? { at: point.index, label: shortTime(point.started_at, spanMs < TWO_DAYS_MS ? "hour" : "day", timeZone) }
      : [],
  );
  return ticks.filter(({ label }, nth) => label !== ticks[nth - 1]?.label);
}

function Levels({ frame, from, levels, range }: { frame: Frame; from: number; levels: number[]; range: Range }) {
  const lines = levels
    .filter((level) => isInside(level, range))
    .map((level) => `M${frame.x(from - 0.5)} ${frame.y(level)}H${frame.right}`);
  return <path d={lines.join("")} className="stroke-muted" strokeDasharray="2 3" />;
}

/** Each limit as it stood at the time. */
function LimitSteps({
  frame,
  chart: { limits, count },
  range,
}: {
  frame: Frame;
  chart: ControlChartOutput;
  range: Range;
}) {
  const steps = limits.flatMap(({ from_index, lower_limit, upper_limit }, nth) => {
    const [from, until] = [from_index, limits[nth + 1]?.from_index ?? count].map((index) => frame.x(index - 0.5));
    return [lower_limit, upper_limit].flatMap((limit) =>
      isInside(limit, range) ? `M${from} ${frame.y(limit)}H${until}` : [],
    );
  });
  return <path d={steps.join("")} className="stroke-fail" strokeWidth={1.25} strokeDasharray="7 4" />;
}

function Trace({ pixels, kinds }: { pixels: Pixel[]; kinds: ("plain" | "signal" | "failed")[] }) {
  const only = (kind: string) => pixels.filter((_, at) => kinds[at] === kind);
  const size = pixels.length > 300 ? 3 : 5;
  return (
    <>
      <path d={lineThrough(pixels)} fill="none" className="stroke-series-1/25" strokeLinejoin="round" />
      <Dots at={only("plain")} size={size} colour="series-1" />
      <Dots at={only("signal")} size={size + 1} colour="series-2" />
      <Dots at={only("failed")} size={size + 3} colour="fail" />
    </>
  );
}

export function ControlCharts({ chart, units }: { chart: ControlChartOutput; units: string | null }) {
  const { timeZone } = useViewer();
  const { points, count, control, bulk } = chart;
  const limits = chart.limits.flatMap(({ lower_limit, upper_limit }) => [lower_limit, upper_limit]);
  const y = rangeOf([bulk.min, bulk.max, ...nearby([...limits, control?.lcl ?? null, control?.ucl ?? null], bulk, 4)]);
  const ranged = points.flatMap((point) =>
    point.moving_range === null ? [] : { ...point, range: point.moving_range },
  );
  const highest = ranged.reduce((most, { range }) => Math.max(most, range), control?.range_ucl ?? 0);
  const rangeY = { min: 0, max: Math.min(highest * 1.05, y.max - y.min) || 1 };
  const widestLabel = Math.max(...[...roundTicks(y, 7), ...roundTicks(rangeY, 3)].map((tick) => yLabel(tick).length));
  const shared = {
    x: { min: -0.5, max: count - 0.5 },
    xTicks: (room: number) => timeTicks(points, count, room, timeZone),
    leftMargin: 12 + 6.6 * widestLabel,
    yLabel,
  };
  const marks = chart.deployments.map(({ index, label }) => ({ at: index - 0.5, label: `Deployed ${label}` }));
  const spotOf = (point: Point, value: number, lines: string[]) => ({
    ...{ x: point.index, y: value, href: paths.run(point.run_id), title: point.serial_number },
    lines: [...lines, formatTime(point.started_at, timeZone, "minute")],
  });
  const describe = ({ value, failed, rules }: Point) => [
    `${formatNumber(value, 12)} ${units ?? ""}${failed ? ", failed" : ""}${isInside(value, y) ? "" : " (off the chart)"}`,
    ...rules.map((rule) => `Rule ${rule}: ${NELSON_RULES[rule as NelsonRule]}`),
  ];
  const kindOf = ({ failed, rules }: Point) => (failed ? "failed" : rules.length > 0 ? "signal" : "plain");
  return (
    <>
      <Plot
        {...shared}
        label="Individuals chart"
        height={280}
        y={y}
        spots={points.map((point) => spotOf(point, point.value, describe(point)))}
        legend={[...LEGEND]}
      >
        {(frame) => (
          <>
            <Milestones frame={frame} marks={marks} />
            <Trace
              pixels={points.map(({ index, value }) => [frame.x(index), frame.y(value)])}
              kinds={points.map(kindOf)}
            />
            <LimitSteps frame={frame} chart={chart} range={y} />
            {control && (
              <Levels
                frame={frame}
                from={control.from_index}
                levels={[control.lcl, control.centre, control.ucl]}
                range={y}
              />
            )}
          </>
        )}
      </Plot>
      {ranged.length > 0 && (
        <>
          <h3 className="mt-4 font-medium text-xs">Moving range</h3>
          <Plot
            {...shared}
            label="Moving-range chart"
            height={130}
            y={rangeY}
            spots={ranged.map((point) =>
              spotOf(point, point.range, [`${formatMeasure(point.range, units)} from the value before`]),
            )}
          >
            {(frame) => (
              <>
                <Trace
                  pixels={ranged.map(({ index, range }) => [frame.x(index), frame.y(range)])}
                  kinds={ranged.map(({ range }) => (control?.sigma && range > control.range_ucl ? "signal" : "plain"))}
                />
                {control && (
                  <Levels
                    frame={frame}
                    from={control.from_index}
                    levels={[control.range_centre, control.range_ucl]}
                    range={rangeY}
                  />
                )}
              </>
            )}
          </Plot>
        </>
      )}
    </>
  );
}
