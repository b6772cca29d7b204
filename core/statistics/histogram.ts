import type { Range } from "../display/thinning.ts";

const MOST_BINS = 50;
/** A value this many times the width of the middle 90% beyond it is a stray, such as the 0 V of a dead board. */
const STRAY_WIDTHS = 3;

/** Holds the values from `from` up to but not including `below`. A null end is open, and gathers strays. */
export interface Bin {
  from: number | null;
  below: number | null;
  count: number;
  failed: number;
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `step`. */
export function roundStep(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step));
  return ([1, 2, 5].find((factor) => factor * power >= step * (1 - 1e-6)) ?? 10) * power;
}

/** Without the noise of the multiplication, so that 3.3 falls in the bin that starts at 3.3. */
export function multipleOf(step: number, times: number): number {
  return Number((step * times).toPrecision(15));
}

/** The range of rising values, without their strays. */
export function bulkOf(sorted: Float64Array): Range {
  const tail = Math.floor((sorted.length - 1) * 0.05);
  const [low = 0, high = 0] = [sorted[tail], sorted[sorted.length - 1 - tail]];
  const reach = high > low ? STRAY_WIDTHS * (high - low) : Number.POSITIVE_INFINITY;
  return {
    min: sorted.find((value) => value >= low - reach) ?? low,
    max: sorted.findLast((value) => value <= high + reach) ?? high,
  };
}

/** Bins narrower than the instrument's last digit would draw a comb. */
function resolutionOf(sorted: Float64Array): number {
  let finest = Number.POSITIVE_INFINITY;
  for (let at = 1; at < sorted.length; at++) {
    const gap = (sorted[at] as number) - (sorted[at - 1] as number);
    if (gap > 0 && gap < finest) finest = gap;
  }
  return Number.isFinite(finest) ? finest : 0;
}

function edgesOf(sorted: Float64Array): number[] {
  const { min, max } = bulkOf(sorted);
  const bins = Math.min(MOST_BINS, Math.ceil(2 * Math.sqrt(sorted.length)));
  const size = Math.max(Math.abs(min), Math.abs(max));
  const wanted = max > min ? Math.max((max - min) / bins, resolutionOf(sorted)) : size / 100 || 1;
  const width = roundStep(Math.max(wanted, size * 1e-13, 1e-300));
  let first = Math.floor(min / width) + 1;
  while (multipleOf(width, first) > min) first -= 1;
  const edges = [multipleOf(width, first)];
  while ((edges.at(-1) as number) <= max) edges.push(multipleOf(width, first + edges.length));
  return edges;
}

/** Of usable values. */
export function histogramOf(readings: readonly { value: number; failed: boolean }[]): Bin[] {
  if (readings.length === 0) return [];
  const edges = edgesOf(Float64Array.from(readings, ({ value }) => value).sort());
  const bins = [null, ...edges].map((from, at): Bin => ({ from, below: edges[at] ?? null, count: 0, failed: 0 }));
  for (const { value, failed } of readings) {
    const bin = bins.find(({ below }) => below === null || value < below) as Bin;
    bin.count += 1;
    if (failed) bin.failed += 1;
  }
  return bins.filter(({ from, below, count }) => count > 0 || (from !== null && below !== null));
}
