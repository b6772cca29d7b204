import { indexTrace, type Range, widen } from "../../core/display/thinning.ts";
import { type ChartColour, seriesColour } from "./colours.ts";
import type { DrawnTrace } from "./draw-traces.ts";
import { padded } from "./view-range.ts";

export interface WaveformSeries {
  label: string;
  /** Each series has its own x values. */
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** The next of the theme's series colours unless told. */
  colour?: ChartColour;
  /** Where a click near the series leads. */
  href?: string;
}

/** A level across the whole chart, or with `x` and `y` a mask that is checked point by point. */
export type WaveformLimit = { marginal?: boolean } & (
  | { value: number }
  | { x: ArrayLike<number>; y: ArrayLike<number> }
);

/** Null when no series has a point that could be placed. */
export function tracesOf(
  series: WaveformSeries[],
  limits: WaveformLimit[],
): { traces: DrawnTrace[]; whole: Range } | null {
  const span = { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY };
  const measured = series.map(({ x, y, label, colour, href }, index): DrawnTrace => {
    const trace = indexTrace(x, y);
    for (const end of Object.values(trace.span ?? {})) widen(span, end);
    return { ...trace, label, href, colour: colour ?? seriesColour(index), isLimit: false };
  });
  if (span.min > span.max) return null;
  const whole = padded(span, 0.005);
  const bounds = limits.map((limit): DrawnTrace => {
    const trace =
      "value" in limit ? indexTrace([whole.min, whole.max], [limit.value, limit.value]) : indexTrace(limit.x, limit.y);
    return { ...trace, label: "Limit", colour: limit.marginal ? "warn" : "fail", isLimit: true };
  });
  return { traces: [...measured, ...bounds], whole };
}
