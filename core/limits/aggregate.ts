import { own } from "../format/json.ts";
import { addExactly } from "./decimal.ts";
import { areFinite } from "./recorded-value.ts";

/** Neumaier's summation, so that rounding errors do not grow with the length of the series. */
function sum(points: number[], term = (point: number) => point): number {
  let total = 0;
  let lost = 0;
  for (let index = 0; index < points.length; index++) {
    const added = term(points[index] as number);
    const next = total + added;
    lost += Math.abs(total) >= Math.abs(added) ? total - next + added : added - next + total;
    total = next;
  }
  return total + lost;
}

function extremes(points: number[]): { min: number; max: number } {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let index = 0; index < points.length; index++) {
    min = Math.min(min, points[index] as number);
    max = Math.max(max, points[index] as number);
  }
  return { min, max };
}

const min = (points: number[]) => extremes(points).min;
const max = (points: number[]) => extremes(points).max;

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
  return Math.sqrt(sum(points, (point) => (point - centre) ** 2) / (points.length - 1));
}

const COMPUTED: Record<string, (points: number[]) => number | undefined> = {
  min,
  max,
  mean,
  median,
  std,
  sum,
  rms: (points) => Math.sqrt(sum(points, (point) => point * point) / points.length),
  count: (points) => points.length,
  peak_to_peak: (points) => addExactly(max(points), -min(points)),
};

export const COMPUTED_AGGREGATIONS = Object.keys(COMPUTED);

/** Undefined for an empty series or an unknown type. One point that is not a finite number makes the result NaN. */
export function aggregate(type: string, series: unknown[]): number | undefined {
  const compute = own(COMPUTED, type);
  if (!compute || series.length === 0) return undefined;
  if (type === "count" || areFinite(series)) return compute(series as number[]);
  const points = series.map((point) => (typeof point === "bigint" ? Number(point) : point));
  return areFinite(points) ? compute(points) : Number.NaN;
}
