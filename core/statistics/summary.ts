/** Squares of anything larger would overflow. No instrument reads near it. */
export const LARGEST_USABLE = 1e150;

/** False for NaN and the infinities too. */
export function isUsable(value: number): boolean {
  return Math.abs(value) < LARGEST_USABLE;
}

/** `m2` is the sum of squared distances from the mean. A plain sum of squares loses every digit of 10000000.2 ± 0.1. */
export interface Moments {
  n: number;
  mean: number;
  m2: number;
}

/** All that capability needs of values in time order. Summaries of consecutive stretches join without loss. */
export interface Summary extends Moments {
  min: number;
  max: number;
  first: number;
  last: number;
  /** The sum of the distances between consecutive values. */
  ranges: number;
}

export const NO_MOMENTS: Moments = { n: 0, mean: 0, m2: 0 };

export function emptySummary(): Summary {
  return { n: 0, mean: 0, m2: 0, min: 0, max: 0, first: 0, last: 0, ranges: 0 };
}

/** Welford's method. */
export function addValue(summary: Summary, value: number): void {
  if (summary.n === 0) Object.assign(summary, { min: value, max: value, first: value, last: value });
  const distance = value - summary.mean;
  summary.n += 1;
  summary.mean += distance / summary.n;
  summary.m2 += distance * (value - summary.mean);
  summary.min = Math.min(summary.min, value);
  summary.max = Math.max(summary.max, value);
  summary.ranges += Math.abs(value - summary.last);
  summary.last = value;
}

/** Of the usable values, which must be in time order. */
export function summarise(values: Iterable<number>): Summary {
  const summary = emptySummary();
  for (const value of values) if (isUsable(value)) addValue(summary, value);
  return summary;
}

export function joinMoments(one: Moments, other: Moments): Moments {
  if (one.n === 0 || other.n === 0) return one.n === 0 ? other : one;
  const n = one.n + other.n;
  const distance = other.mean - one.mean;
  return {
    n,
    mean: one.mean + distance * (other.n / n),
    m2: one.m2 + other.m2 + distance ** 2 * ((one.n * other.n) / n),
  };
}

export function joinSummaries(earlier: Summary, later: Summary): Summary {
  if (earlier.n === 0 || later.n === 0) return earlier.n === 0 ? later : earlier;
  const { n, mean, m2 } = joinMoments(earlier, later);
  return {
    n,
    mean,
    m2,
    min: Math.min(earlier.min, later.min),
    max: Math.max(earlier.max, later.max),
    first: earlier.first,
    last: later.last,
    ranges: earlier.ranges + Math.abs(later.first - earlier.last) + later.ranges,
  };
}

/** Of a sample, over n − 1. */
export function standardDeviation({ n, m2 }: Moments): number | null {
  return n < 2 ? null : Math.sqrt(Math.max(m2, 0) / (n - 1));
}

/** 0.1 + 0.2 differs from 0.3 by rounding alone, which is no variation of the process. */
export function varies({ min, max, mean }: Summary): boolean {
  return max - min > 4 * Number.EPSILON * Math.abs(mean);
}
