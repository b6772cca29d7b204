import { own } from "../format/json.ts";
import { addExactly } from "./decimal.ts";

/** Neumaier's summation, so that rounding errors do not grow with the length of the series. */
function sum(points: number[]): number {
  let total = 0;
  let lost = 0;
  for (const point of points) {
    const next = total + point;
    lost += Math.abs(total) >= Math.abs(point) ? total - next + point : point - next + total;
    total = next;
  }
  return total + lost;
}

const min = (points: number[]) => points.reduce((lowest, point) => Math.min(lowest, point));
const max = (points: number[]) => points.reduce((highest, point) => Math.max(highest, point));

function mean(points: number[]): number {
  const rough = sum(points) / points.length;
  // The mean of equal points must be that very value, or it could miss a limit that each of them meets.
  return Math.min(Math.max(rough, min(points)), max(points));
}

function median(points: number[]): number {
  const sorted = Float64Array.from(points).sort();
  const half = sorted.length / 2;
  return mean(Array.from(sorted.subarray(Math.ceil(half) - 1, Math.floor(half) + 1)));
}

/** Of a sample, over n - 1. One point has none. */
function std(points: number[]): number | undefined {
  if (points.length < 2) return undefined;
  const centre = mean(points);
  return Math.sqrt(sum(points.map((point) => (point - centre) ** 2)) / (points.length - 1));
}

const COMPUTED: Record<string, (points: number[]) => number | undefined> = {
  min,
  max,
  mean,
  median,
  std,
  sum,
  rms: (points) => Math.sqrt(mean(points.map((point) => point * point))),
  count: (points) => points.length,
  peak_to_peak: (points) => addExactly(max(points), -min(points)),
};

export const COMPUTED_AGGREGATIONS = Object.keys(COMPUTED);

/** Undefined for an empty series or an unknown type. One point that is not a finite number makes the result NaN. */
export function aggregate(type: string, series: unknown[]): number | undefined {
  const compute = own(COMPUTED, type);
  if (!compute || series.length === 0) return undefined;
  const points = Array.from(series, (point) => (typeof point === "bigint" ? Number(point) : point));
  if (type !== "count" && !points.every(Number.isFinite)) return Number.NaN;
  return compute(points as number[]);
}
