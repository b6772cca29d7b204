"use client";

import "uplot/dist/uPlot.min.css";
import { clsx } from "clsx";
import { ChevronLeft, ChevronRight, RotateCcw, ZoomIn, ZoomOut } from "lucide-react";
import { useRouter } from "next/navigation";
import { useEffect, useMemo, useRef, useState } from "react";
import { formatNumber } from "../../core/display/format-number.ts";
import type { Range } from "../../core/display/thinning.ts";
import { IconButton } from "../ui/button.tsx";
import { cssColour } from "./colours.ts";
import type { DrawnTrace } from "./draw-traces.ts";
import { addGestures } from "./gestures.ts";
import { panned, zoomed } from "./view-range.ts";
import { createWaveformPlot, type HoveredPoint, type WaveformPlot } from "./waveform-plot.ts";
import { tracesOf, type WaveformLimit, type WaveformSeries } from "./waveform-traces.ts";

const NO_LIMITS: WaveformLimit[] = [];
/** With more series than this, the reading under the cursor names them. */
const LEGEND_ENTRIES = 8;

interface WaveformChartProps {
  label: string;
  /** A new array, like a new `limits`, rebuilds the chart. */
  series: WaveformSeries[];
  limits?: WaveformLimit[];
  /** With its unit: "Time (ms)". */
  xLabel?: string;
  yLabel?: string;
}

/** Any number of series overlaid, at any length: only what a pixel can show is drawn, extremes always included. */
export function WaveformChart({ label, series, limits = NO_LIMITS, xLabel, yLabel }: WaveformChartProps) {
  const router = useRouter();
  const parent = useRef<HTMLDivElement>(null);
  const plot = useRef<WaveformPlot>(undefined);
  const data = useMemo(() => tracesOf(series, limits), [series, limits]);
  const [view, setView] = useState<Range>();
  const [hovered, setHovered] = useState<HoveredPoint | null>(null);

  useEffect(() => {
    if (!data || !parent.current) return;
    let href: string | undefined;
    function onHover(point: HoveredPoint | null) {
      href = point?.trace.href;
      setHovered(point);
    }
    const created = createWaveformPlot(parent.current, { ...data, onView: setView, onHover });
    addGestures(created);
    created.area.addEventListener("click", (event) => href && !event.shiftKey && router.push(href));
    created.area.addEventListener("dblclick", () => created.show(data.whole));
    plot.current = created;
    return created.destroy;
  }, [data, router]);

  if (!data) return <p className="py-6 text-center text-muted">This series has no points to draw.</p>;
  const move = (to: (from: Range) => Range) => () => plot.current?.show(to(plot.current.view()));
  const isWhole = !view || view === data.whole;
  return (
    <figure aria-label={label} className="min-w-0">
      <div className="flex flex-wrap items-center gap-x-4 text-muted text-xs">
        <span className="font-medium">{yLabel}</span>
        <Legend traces={data.traces} />
        <div className="ml-auto flex print:hidden">
          <IconButton label="Pan left" disabled={isWhole} onClick={move((from) => panned(from, -0.25))}>
            <ChevronLeft />
          </IconButton>
          <IconButton label="Pan right" disabled={isWhole} onClick={move((from) => panned(from, 0.25))}>
            <ChevronRight />
          </IconButton>
          <IconButton label="Zoom in" onClick={move((from) => zoomed(from, 0.5))}>
            <ZoomIn />
          </IconButton>
          <IconButton label="Zoom out" disabled={isWhole} onClick={move((from) => zoomed(from, 2))}>
            <ZoomOut />
          </IconButton>
          <IconButton label="Reset zoom" disabled={isWhole} onClick={move(() => data.whole)}>
            <RotateCcw />
          </IconButton>
        </div>
      </div>
      <div className="relative">
        <div
          ref={parent}
          className="h-56 overflow-hidden [&_.u-cursor-x]:border-line-strong! [&_.u-select]:bg-accent/15!"
        />
        {hovered && <Reading point={hovered} flipped={hovered.left > (parent.current?.clientWidth ?? 0) / 2} />}
      </div>
      <figcaption className="flex justify-between gap-4 text-muted text-xs tabular-nums">
        <span className="print:invisible">
          {isWhole
            ? "Drag to zoom, Shift-drag to pan"
            : `Showing ${formatNumber(view.min)} to ${formatNumber(view.max)}`}
        </span>
        <span className="font-medium">{xLabel}</span>
      </figcaption>
    </figure>
  );
}

function Legend({ traces }: { traces: DrawnTrace[] }) {
  const measured = traces.filter((trace) => !trace.isLimit);
  if (measured.length < 2) return null;
  if (measured.length > LEGEND_ENTRIES) return <span>{measured.length} series</span>;
  return measured.map(({ label, colour }) => (
    <span key={`${label} ${colour}`} className="flex items-center gap-1.5">
      <span className="h-0.5 w-3 rounded" style={{ background: cssColour(colour) }} />
      {label}
    </span>
  ));
}

function Reading({ point, flipped }: { point: HoveredPoint; flipped: boolean }) {
  const { trace, x, y, left, top } = point;
  return (
    <div className="pointer-events-none absolute" style={{ left, top }}>
      <span
        className="absolute size-2 -translate-1/2 rounded-full ring-2 ring-surface"
        style={{ background: cssColour(trace.colour) }}
      />
      <div
        className={clsx(
          "floating absolute -translate-y-1/2 whitespace-nowrap px-2 py-1 text-xs",
          flipped ? "right-3" : "left-3",
        )}
      >
        <div className="text-muted">{trace.label}</div>
        <div className="tabular-nums">
          <span className="font-medium">{formatNumber(y)}</span> at {formatNumber(x, 9)}
        </div>
      </div>
    </div>
  );
}
