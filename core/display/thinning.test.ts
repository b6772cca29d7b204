import fc from "fast-check";
import { expect, test } from "vitest";
import { indexTrace, thin } from "./thinning.ts";

const ramp = (length: number) => Float64Array.from({ length }, (_, at) => at);

test("single-point spikes and a NaN survive thinning a million points", () => {
  const x = ramp(1_000_000);
  const y = x.map((at) => Math.sin(at / 500));
  y[123_457] = 9;
  y[123_458] = -9;
  y[777_777] = Number.NaN;
  const kept = thin(indexTrace(x, y), { min: 0, max: 999_999 }, 800);
  expect(kept).toEqual(expect.arrayContaining([0, 123_457, 123_458, 777_777, 999_999]));
  expect(kept.length).toBeLessThanOrEqual(800 * 5);
});

test("every column keeps its lowest and highest point, whatever the view", () => {
  const values = fc.array(fc.integer(), { minLength: 1, maxLength: 2000, size: "max" });
  fc.assert(
    fc.property(
      values,
      fc.nat(500),
      fc.integer({ min: 1, max: 300 }),
      fc.integer({ min: 1, max: 9 }),
      (y, min, width, columns) => {
        const kept = thin(indexTrace(ramp(y.length), y), { min, max: min + width * columns }, columns);
        for (let from = min; from < Math.min(min + width * columns, y.length); from += width) {
          const all = y.slice(from, from + width);
          const drawn = kept.filter((at) => at >= from && at < from + width).map((at) => y[at]);
          expect(drawn).toEqual(expect.arrayContaining([Math.min(...all), Math.max(...all)]));
        }
      },
    ),
  );
});

test("a close view keeps every point in it and one beyond each edge", () => {
  expect(thin(indexTrace(ramp(1000), ramp(1000)), { min: 10, max: 13 }, 800)).toEqual([9, 10, 11, 12, 13, 14]);
});

test("a sweep up and back keeps both directions, in order", () => {
  const trace = indexTrace([0, 1, 2, 1, 0], [0, 1, 2, 3, 4]);
  expect(trace.span).toEqual({ min: 0, max: 2 });
  expect(thin(trace, { min: 0, max: 2 }, 100)).toEqual([0, 1, 2, 3, 4]);
});

test("an empty series has no span and nothing to draw", () => {
  const trace = indexTrace([], []);
  expect(trace.span).toBeNull();
  expect(thin(trace, { min: 0, max: 1 }, 100)).toEqual([]);
});
