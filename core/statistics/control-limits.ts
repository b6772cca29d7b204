import { type Summary, varies } from "./summary.ts";

// For ranges of two values, as the published tables print them. More digits would miss the published limits.
const D2 = 1.128;
const D4 = 3.267;

/** Of an individuals chart and its moving-range chart. */
export interface ControlLimits {
  centre: number;
  /** Within sigma. */
  sigma: number;
  lcl: number;
  ucl: number;
  range_centre: number;
  range_ucl: number;
}

/** Null for fewer than two values. */
export function controlLimitsOf(summary: Summary): ControlLimits | null {
  if (summary.n < 2) return null;
  const meanRange = varies(summary) ? summary.ranges / (summary.n - 1) : 0;
  const sigma = meanRange / D2;
  return {
    centre: summary.mean,
    sigma,
    lcl: summary.mean - 3 * sigma,
    ucl: summary.mean + 3 * sigma,
    range_centre: meanRange,
    range_ucl: D4 * meanRange,
  };
}
