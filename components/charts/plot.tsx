"use client";

import { clsx } from "clsx";
import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from "react";
import type { Range } from "../../core/display/thinning.ts";
import { clamp, type Frame, roundTicks, type Tick } from "./axes.ts";
import { type ChartColour, cssColour } from "./colours.ts";
import { PlotPointer, type Spot } from "./plot-pointer.tsx";

const MARGIN = { top: 18, right: 12, bottom: 22 };
const LETTER_WIDTH = 6.6;
const TICK_WIDTH = 84;

interface PlotProps {
  label: string;
  height: number;
  x: Range;
  y: Range;
  /** Given how many fit. */
  xTicks(room: number): Tick[];
  yLabel(value: number): string;
  wholeY?: boolean;
  /** Lines up the axes of charts that are stacked. */
  leftMargin?: number;
  spots: Spot[];
  legend?: { label: string; colour: ChartColour; dashed?: boolean }[];
  /** SVG. */
  children(frame: Frame): ReactNode;
  /** HTML above the chart, such as a handle to drag. */
  controls?(frame: Frame): ReactNode;
}

function useWidth() {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState<number>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return { box, width };
}

/** Axes and a legend around a drawing, as wide as there is room for. */
export function Plot({
  label,
  height,
  x,
  y,
  xTicks,
  yLabel,
  wholeY,
  leftMargin,
  spots,
  legend,
  children,
  controls,
}: PlotProps) {
  const { box, width } = useWidth();
  const drawn = useMemo(() => {
    if (!width) return undefined;
    const yTicks = roundTicks(y, Math.max(3, Math.round(height / 42)), wholeY).map((at) => ({ at, label: yLabel(at) }));
    const left = leftMargin ?? 10 + LETTER_WIDTH * Math.max(2, ...yTicks.map((tick) => tick.label.length));
    const [right, top, bottom] = [width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
    const share = (value: number, range: Range) => (clamp(value, range) - range.min) / (range.max - range.min);
    const frame: Frame = {
      ...{ left, right, top, bottom },
      x: (value) => left + share(value, x) * (right - left),
      y: (value) => bottom - share(value, y) * (bottom - top),
    };
    const picture = (
      <svg
        aria-hidden="true"
        width={width}
        height={height}
        className="absolute overflow-visible text-[11px] tabular-nums"
      >
        <Axes frame={frame} yTicks={yTicks} xTicks={xTicks(Math.max(2, Math.floor((right - left) / TICK_WIDTH)))} />
        {children(frame)}
      </svg>
    );
    return { frame, picture };
  }, [width, height, x, y, xTicks, yLabel, wholeY, leftMargin, children]);
  return (
    <figure aria-label={label} className="min-w-0">
      <div ref={box} className="relative" style={{ height }}>
        {drawn?.picture}
        {drawn && spots.length > 0 && <PlotPointer label={label} frame={drawn.frame} spots={spots} />}
        {drawn && controls?.(drawn.frame)}
      </div>
      {legend && (
        <figcaption className="mt-2 flex flex-wrap gap-x-4 gap-y-1 text-muted text-xs">
          {legend.map(({ label, colour, dashed }) => (
            <span key={label} className="flex min-w-0 items-center gap-1.5">
              <span
                className={clsx("shrink-0", dashed ? "w-3 border-t border-dashed" : "size-2 rounded-xs")}
                style={dashed ? { borderColor: cssColour(colour) } : { background: cssColour(colour) }}
              />
              <span className="truncate">{label}</span>
            </span>
          ))}
        </figcaption>
      )}
    </figure>
  );
}

function Axes({ frame, xTicks, yTicks }: { frame: Frame; xTicks: Tick[]; yTicks: Tick[] }) {
  const { left, right, bottom } = frame;
  const anchorOf = ({ at, label }: Tick) =>
    frame.x(at) + (label.length * LETTER_WIDTH) / 2 > right + MARGIN.right ? "end" : "middle";
  return (
    <g className="fill-muted">
      {yTicks.map(({ at, label }) => (
        <g key={at} transform={`translate(0 ${Math.round(frame.y(at)) + 0.5})`}>
          <line x1={left} x2={right} className="stroke-line" />
          <text x={left - 8} dy="0.32em" textAnchor="end">
            {label}
          </text>
        </g>
      ))}
      <line x1={left} x2={right} y1={bottom + 0.5} y2={bottom + 0.5} className="stroke-line-strong" />
      {xTicks.map((tick) => (
        <text key={tick.at} x={frame.x(tick.at)} y={bottom + 17} textAnchor={anchorOf(tick)}>
          {tick.label}
        </text>
      ))}
    </g>
  );
}
