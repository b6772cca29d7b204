/** Points summed up by one entry of a trace's index. */
const BLOCK = 64;
/** A trace whose x goes back and forth has no columns to thin by, so it is thinned along its length. */
const UNORDERED_BUCKETS = 8192;

export interface Range {
  min: number;
  max: number;
}

/** Positions of the lowest, the highest and the first non-finite point of a stretch; -1 where it has none. */
interface Extremes {
  low: number;
  high: number;
  gap: number;
}

/** A series with an index, so that thinning it reads about one point in 64. */
export interface Trace {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** x is finite and never falls. */
  ordered: boolean;
  /** Of the finite x values; null when there are none. */
  span: Range | null;
  blocks: Extremes[];
}

export function indexTrace(x: ArrayLike<number>, y: ArrayLike<number>): Trace {
  const length = Math.min(x.length, y.length);
  const span = { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY };
  const blocks: Extremes[] = [];
  let ordered = true;
  for (let start = 0; start < length; start += BLOCK) {
    const block = { low: -1, high: -1, gap: -1 };
    for (let at = start; at < Math.min(start + BLOCK, length); at++) {
      include(block, y, at);
      const position = x[at] ?? Number.NaN;
      ordered &&= Number.isFinite(position) && position >= span.max;
      if (Number.isFinite(position)) widen(span, position);
    }
    blocks.push(block);
  }
  return { x, y, ordered, span: span.min <= span.max ? span : null, blocks };
}

export function widen(range: Range, value: number): void {
  if (value < range.min) range.min = value;
  if (value > range.max) range.max = value;
}

function include(extremes: Extremes, y: ArrayLike<number>, at: number): void {
  if (at < 0) return;
  const value = y[at] ?? Number.NaN;
  if (!Number.isFinite(value)) {
    if (extremes.gap < 0) extremes.gap = at;
    return;
  }
  if (extremes.low < 0 || value < (y[extremes.low] ?? value)) extremes.low = at;
  if (extremes.high < 0 || value > (y[extremes.high] ?? value)) extremes.high = at;
}

function extremesBetween({ y, blocks }: Trace, from: number, to: number): Extremes {
  const extremes = { low: -1, high: -1, gap: -1 };
  for (let at = from; at < to; ) {
    const block = at % BLOCK === 0 && at + BLOCK <= to ? blocks[at / BLOCK] : undefined;
    if (block) {
      include(extremes, y, block.low);
      include(extremes, y, block.high);
      include(extremes, y, block.gap);
    } else {
      include(extremes, y, at);
    }
    at += block ? BLOCK : 1;
  }
  return extremes;
}

/** The position of the first x that is at least `value`. */
function firstAtLeast(x: ArrayLike<number>, length: number, value: number): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((x[middle] ?? value) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where each bucket starts, and where the last one ends. */
function bucketEdges({ x, y, ordered }: Trace, view: Range, columns: number): number[] {
  const length = Math.min(x.length, y.length);
  if (!ordered) {
    const buckets = Math.max(1, Math.min(length, UNORDERED_BUCKETS));
    return Array.from({ length: buckets + 1 }, (_, bucket) => Math.round((bucket * length) / buckets));
  }
  const step = (view.max - view.min) / columns;
  const starts = Array.from({ length: columns + 1 }, (_, column) => firstAtLeast(x, length, view.min + column * step));
  const pastView = view.max + Math.max(Math.abs(view.max) * Number.EPSILON, Number.MIN_VALUE);
  const end = firstAtLeast(x, length, pastView);
  // One more point on each side carries the line to the edge of the view.
  return [Math.max((starts[0] ?? 0) - 1, 0), ...starts, end, Math.min(end + 1, length)];
}

/**
 * The positions of the points to draw across `columns` pixels: the first, lowest, highest and last of each column,
 * and a non-finite one if it has any. The line covers the same pixels as one through every point, so no spike is lost.
 */
export function thin(trace: Trace, view: Range, columns: number): number[] {
  const edges = bucketEdges(trace, view, Math.max(1, Math.round(columns)));
  const kept: number[] = [];
  let from = edges[0] ?? 0;
  for (const to of edges) {
    if (to <= from) continue;
    const { low, high, gap } = extremesBetween(trace, from, to);
    for (const at of [from, low, high, gap, to - 1].sort((a, b) => a - b)) {
      if (at > (kept.at(-1) ?? -1)) kept.push(at);
    }
    from = to;
  }
  return kept;
}
