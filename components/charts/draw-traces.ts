import type uPlot from "uplot";
import type { Trace } from "../../core/display/thinning.ts";
import type { ChartColour } from "./colours.ts";

/** With fewer pixels than this between points, dots would merge into a smear. */
const DOT_SPACING = 10;

export interface DrawnTrace extends Trace {
  label: string;
  colour: ChartColour;
  isLimit: boolean;
  href?: string;
}

/** A trace with the positions of its points in the present view. */
export interface ThinnedTrace {
  trace: DrawnTrace;
  kept: number[];
}

export function pointOf({ x, y }: Trace, at: number): [x: number, y: number] {
  return [x[at] ?? Number.NaN, y[at] ?? Number.NaN];
}

/** The traces are drawn here and not as uPlot series, which would all have to share one list of x values. */
export function drawTraces(plot: uPlot, traces: ThinnedTrace[], paint: (colour: ChartColour) => string): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.lineJoin = "bevel";
  for (const { trace, kept } of traces) {
    // A canvas strokes hairlines many times faster than wider ones, which tells on a dense trace.
    const dense = kept.length * traces.length > plot.width * 2;
    ctx.lineWidth = dense ? 1 : (trace.isLimit ? 1 : 1.5) * devicePixelRatio;
    ctx.setLineDash(trace.isLimit && !dense ? [5 * devicePixelRatio, 4 * devicePixelRatio] : []);
    ctx.strokeStyle = paint(trace.colour);
    ctx.fillStyle = paint(trace.colour);
    const { line, dots, gaps } = pathsOf(plot, trace, kept);
    ctx.stroke(line);
    ctx.fill(dots);
    ctx.fillStyle = paint("fail");
    ctx.fill(gaps);
  }
  ctx.restore();
}

/** A value that is not finite breaks the line, and is marked at the top edge. */
function pathsOf(plot: uPlot, trace: DrawnTrace, kept: number[]) {
  const [line, dots, gaps] = [new Path2D(), new Path2D(), new Path2D()];
  const dotted = !trace.isLimit && kept.length < plot.width / DOT_SPACING;
  const radius = 2 * devicePixelRatio;
  let joined = false;
  for (const at of kept) {
    const [x, y] = pointOf(trace, at);
    const [left, top] = [plot.valToPos(x, "x", true), plot.valToPos(y, "y", true)];
    const finite = Number.isFinite(x) && Number.isFinite(y);
    if (!finite) gaps.rect(left - radius / 2, plot.bbox.top, radius, radius * 4);
    else if (joined) line.lineTo(left, top);
    else line.moveTo(left, top);
    if (finite && !trace.isLimit && (dotted || (!joined && at > 0 && !Number.isFinite(trace.y[at + 1])))) {
      dots.moveTo(left + radius, top);
      dots.arc(left, top, radius, 0, 2 * Math.PI);
    }
    joined = finite;
  }
  return { line, dots, gaps };
}
