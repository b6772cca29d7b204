/** The share of the width on each side that stands for "beyond the limit". */
const MARGIN = 0.2;

export interface Bounds {
  lower?: number | null;
  upper?: number | null;
}

/**
 * Places values from 0 to 1 so that the limits fall at the same spot in every row of a table. Between them the scale
 * is linear. Beyond them it closes up, so that a wild value stays in the picture. Null without a finite limit.
 */
export function limitScale({ lower, upper }: Bounds, value: number): ((value: number) => number) | null {
  const ends = [lower, upper].filter((end): end is number => Number.isFinite(end));
  const limit = ends[0];
  if (limit === undefined) return null;
  // With one limit there is no width to judge by, so its distance from zero stands in.
  const reach = Math.abs(limit) || (Number.isFinite(value) && Math.abs(value) * 2) || 1;
  const from = Number.isFinite(lower) ? limit : limit - reach;
  const to = Number.isFinite(upper) ? (upper ?? limit) : limit + reach;
  const beyond = (distance: number) => MARGIN * (1 - 1 / (1 + (4 * distance) / (to - from || reach)));
  return (at) => {
    if (at < from) return MARGIN - beyond(from - at);
    if (at > to) return 1 - MARGIN + beyond(at - to);
    return to > from ? MARGIN + ((1 - 2 * MARGIN) * (at - from)) / (to - from) : 0.5;
  };
}

/** Where the passing band starts and ends. It runs to the edge on a side with no limit. */
export function bandOf({ lower, upper }: Bounds): [from: number, to: number] {
  return [Number.isFinite(lower) ? MARGIN : 0, Number.isFinite(upper) ? 1 - MARGIN : 1];
}
