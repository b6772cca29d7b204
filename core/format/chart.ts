import { isMap } from "./json.ts";

export interface ChartSeries {
  x: number[];
  /** A point that is not a finite number is a gap. */
  series: { name: string; y: (number | null)[] }[];
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const finite = (point: unknown) => (typeof point === "number" && Number.isFinite(point) ? point : null);

function columns(value: unknown): { x: unknown[]; y: [string, unknown][] } {
  if (isMap(value)) return { x: listOf(value.x), y: isMap(value.y) ? Object.entries(value.y) : [["", value.y]] };
  const points = listOf(value);
  if (!Array.isArray(points[0])) return { x: [], y: [["", points]] };
  return { x: points.map((pair) => listOf(pair)[0]), y: [["", points.map((pair) => listOf(pair)[1])]] };
}

/** Reads the value of a `chart`: `[y]`, `[[x, y]]`, `{x, y}` or `{x, y: {name: [y]}}`. A missing x is the index. */
export function chartSeries(value: unknown): ChartSeries {
  const { x, y } = columns(value);
  const length = y.reduce((longest, [, points]) => Math.max(longest, listOf(points).length), 0);
  return {
    x: Array.from({ length }, (_, index) => finite(x[index]) ?? index),
    series: y.map(([name, points]) => ({
      name,
      y: Array.from({ length }, (_, index) => finite(listOf(points)[index])),
    })),
  };
}
