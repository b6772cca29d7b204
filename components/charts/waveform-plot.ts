import uPlot from "uplot";
import { formatNumber } from "../../core/display/format-number.ts";
import { type Range, thin, widen } from "../../core/display/thinning.ts";
import { canvasColours, watchTheme } from "./colours.ts";
import { type DrawnTrace, drawTraces, pointOf, type ThinnedTrace } from "./draw-traces.ts";
import { confined, padded } from "./view-range.ts";

const FONT = '11px "Inter Variable", system-ui, sans-serif';
const CHARACTER_WIDTH = 7;

export interface HoveredPoint {
  trace: DrawnTrace;
  x: number;
  y: number;
  /** In pixels from the corner of the plot's parent. */
  left: number;
  top: number;
}

export interface WaveformPlotOptions {
  traces: DrawnTrace[];
  /** All of x that there is to see. */
  whole: Range;
  onView: (view: Range) => void;
  onHover: (point: HoveredPoint | null) => void;
}

export interface WaveformPlot {
  /** The plotting area, which takes the gestures. */
  area: HTMLElement;
  view(): Range;
  show(view: Range): void;
  destroy(): void;
}

/** uPlot gives the axes, the cursor and the drag to zoom. The plot fills `parent` and follows its size. */
export function createWaveformPlot(
  parent: HTMLElement,
  { traces, whole, onView, onHover }: WaveformPlotOptions,
): WaveformPlot {
  let paint = canvasColours(parent);
  let view = whole;
  let thinned: ThinnedTrace[] = [];

  function show(wanted: Range) {
    view = confined(wanted, whole);
    thinned = traces.map((trace) => ({ trace, kept: thin(trace, view, parent.clientWidth * devicePixelRatio) }));
    plot.batch(() => {
      plot.setScale("x", view);
      plot.setScale("y", padded(heightOf(thinned), 0.08));
    });
    onHover(null);
    onView(view);
  }

  function zoomToSelection() {
    const { left, width } = plot.select;
    if (width > 0) show({ min: plot.posToVal(left, "x"), max: plot.posToVal(left + width, "x") });
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  const axis: uPlot.Axis = {
    font: FONT,
    stroke: () => paint("muted"),
    grid: { stroke: () => paint("line"), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => formatNumber(tick, 12)),
  };
  const size = () => ({ width: parent.clientWidth, height: parent.clientHeight });
  const plot = new uPlot(
    {
      ...size(),
      padding: [8, 16, 0, 0],
      legend: { show: false },
      scales: { x: { time: false, auto: false }, y: { auto: false } },
      axes: [
        { ...axis, size: 24, space: 80 },
        {
          ...axis,
          size: (_, labels) => 14 + CHARACTER_WIDTH * Math.max(4, ...(labels ?? []).map((text) => text.length)),
        },
      ],
      series: [{}, { scale: "y", paths: () => null, points: { show: false } }],
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false, dist: 4 },
        bind: { dblclick: () => () => null },
      },
      hooks: {
        draw: [(self) => drawTraces(self, thinned, paint)],
        setSelect: [zoomToSelection],
        setCursor: [(self) => onHover(nearestPoint(self, thinned))],
      },
    },
    [
      [whole.min, whole.max],
      [null, null],
    ],
    parent,
  );
  show(whole);

  const resizes = new ResizeObserver(() => {
    if (parent.clientWidth === plot.width) return;
    plot.setSize(size());
    show(view);
  });
  resizes.observe(parent);
  const stopWatchingTheme = watchTheme(() => {
    paint = canvasColours(parent);
    plot.redraw(false);
  });

  return {
    area: plot.over,
    view: () => view,
    show,
    destroy() {
      resizes.disconnect();
      stopWatchingTheme();
      plot.destroy();
    },
  };
}

function heightOf(thinned: ThinnedTrace[]): Range {
  const range = { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY };
  for (const { trace, kept } of thinned) {
    for (const at of kept) {
      const value = trace.y[at] ?? Number.NaN;
      if (Number.isFinite(value)) widen(range, value);
    }
  }
  return range;
}

function nearestPoint(plot: uPlot, thinned: ThinnedTrace[]): HoveredPoint | null {
  const { left: cursorLeft = -1, top: cursorTop = -1 } = plot.cursor;
  if (cursorLeft < 0) return null;
  const { offsetLeft, offsetTop, clientWidth } = plot.over;
  let nearest: HoveredPoint | null = null;
  let shortest = Number.POSITIVE_INFINITY;
  for (const { trace, kept } of thinned.filter((one) => !one.trace.isLimit)) {
    for (const at of kept) {
      const [x, y] = pointOf(trace, at);
      const [left, top] = [plot.valToPos(x, "x"), Number.isFinite(y) ? plot.valToPos(y, "y") : 0];
      // Across counts for more than up, so that the reading follows the cursor along a steep line.
      const distance = (3 * (left - cursorLeft)) ** 2 + (top - cursorTop) ** 2;
      if (!(distance < shortest) || left < -1 || left > clientWidth + 1) continue;
      shortest = distance;
      nearest = { trace, x, y, left: left + offsetLeft, top: top + offsetTop };
    }
  }
  return nearest;
}
