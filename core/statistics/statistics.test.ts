import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { capabilityOf, indicesOf } from "./capability.ts";
import { controlChartOf } from "./control-chart.ts";
import { histogramOf } from "./histogram.ts";
import { centredIndexInterval, meanInterval, shareInterval, spreadIndexInterval } from "./intervals.ts";
import { type NelsonRule, nelsonSignals } from "./nelson-rules.ts";
import { periodStarts } from "./periods.ts";
import { numbersOf, type Reading, type Spec } from "./readings.ts";
import { logChanceOfMeans, logChanceOfShares } from "./significance.ts";
import { type Observed, standOuts } from "./stand-out.ts";
import { joinSummaries, standardDeviation, summarise } from "./summary.ts";
import { thinWaveform } from "./thin-waveform.ts";

const VOLTS: Spec = { units: "V", lower_limit: 8, upper_limit: 20 };
const repeated = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));

function readingsOf(values: number[], spec = VOLTS): Reading[] {
  return values.map((value, at) => {
    const failed = !(value >= (spec.lower_limit ?? -Infinity) && value <= (spec.upper_limit ?? Infinity));
    return { run_seq: at, position: 0, at, kind: "numeric", value, text: null, failed, spec };
  });
}

describe("a summary", () => {
  test("keeps the deviation of large values that differ in their last digit", () => {
    const summary = summarise([10_000_000.2, ...repeated(1000, (at) => (at % 2 ? 10_000_000.3 : 10_000_000.1))]);
    expect(standardDeviation(summary)).toBeCloseTo(0.1, 8);
  });

  test("of two stretches joined is that of all their values", () => {
    const values = fc.array(fc.integer({ min: -1e6, max: 1e6 }).map((value) => value / 1000));
    fc.assert(
      fc.property(values, values, (earlier, later) => {
        const joined = joinSummaries(summarise(earlier), summarise(later));
        for (const [key, whole] of Object.entries(summarise([...earlier, ...later])))
          expect(joined[key as keyof typeof joined]).toBeCloseTo(whole, 6);
      }),
    );
  });
});

describe("capability", () => {
  test("is that of the worse side, and of the only side", () => {
    expect(indicesOf(16, 2, VOLTS)).toEqual({ spread: 1, lower: 4 / 3, upper: 2 / 3, centred: 2 / 3 });
    expect(indicesOf(16, 2, { ...VOLTS, upper_limit: null })).toMatchObject({ spread: null, centred: 4 / 3 });
    expect(indicesOf(26, 2, VOLTS).centred).toBe(-1);
  });

  test("takes within sigma from consecutive values, and so sees less of a drift than overall sigma", () => {
    const { sigma_within, sigma_overall, lcl, ucl } = capabilityOf(summarise([10, 11, 12, 13, 14]), VOLTS);
    expect([sigma_within, sigma_overall]).toEqual([1 / 1.128, Math.sqrt(2.5)]);
    expect([lcl, ucl]).toEqual([12 - 3 * (1 / 1.128), 12 + 3 * (1 / 1.128)]);
  });

  test.each([
    [[], "no_values"],
    [[Number.NaN, Infinity], "no_values"],
    [[9], "one_value"],
    [repeated(703, () => 0.86), "no_variation"],
    [[0.1 + 0.2, 0.3], "no_variation"],
  ])("is undefined, and says why, for case %#", (values, state) => {
    expect(capabilityOf(summarise(values), VOLTS)).toMatchObject({ state, cp: null, cpk: null, pp: null, ppk: null });
  });

  test("has no figure that JSON cannot write, whatever the values and limits", () => {
    const limit = fc.option(fc.double({ noNaN: true, noDefaultInfinity: true }));
    fc.assert(
      fc.property(fc.array(fc.double()), limit, limit, (values, lower_limit, upper_limit) => {
        const numbers = numbersOf(readingsOf(values, { units: null, lower_limit, upper_limit }));
        const answer = [numbers.figures, controlChartOf(numbers), histogramOf(numbers.comparable)];
        JSON.stringify(answer, (key, value) => {
          if (typeof value === "number") expect(Number.isFinite(value), key).toBe(true);
          return value;
        });
      }),
    );
  });

  test("pools neither units of measure nor limits, and counts what it leaves out", () => {
    const readings = [
      ...readingsOf([9000], { ...VOLTS, units: "mV" }),
      ...readingsOf([9, 10], { ...VOLTS, upper_limit: 30 }),
      ...readingsOf([15, 0, 17, Number.NaN]),
    ];
    expect(numbersOf(readings).figures).toMatchObject({
      n: 3,
      without_failures: { n: 2, mean: 16 },
      left_out: { other_units: 1, other_limits: 2, non_finite: 1 },
    });
    expect(numbersOf(readings, true).figures).toMatchObject({ n: 5, upper_limit: 20 });
  });
});

test("intervals match the tables", () => {
  expect(centredIndexInterval(1.33, 30).high - 1.33).toBeCloseTo(0.36, 2);
  // Chi-squared with 29 degrees of freedom is between 16.047 and 45.722.
  expect(spreadIndexInterval(1, 30).low).toBeCloseTo(Math.sqrt(16.047 / 29), 2);
  expect(spreadIndexInterval(1, 30).high).toBeCloseTo(Math.sqrt(45.722 / 29), 2);
  expect(shareInterval(10, 10)).toEqual({ low: expect.closeTo(0.7225, 4), high: 1 });
  expect(meanInterval({ n: 11, mean: 0, m2: 110 })?.high).toBeCloseTo(2.228, 2);
});

describe("Nelson's rules flag the point that completes a pattern, and each that extends it", () => {
  const cases: [NelsonRule, number[], number[]][] = [
    [1, [3, -3, 3.01, -3.01], [2, 3]],
    [2, [-1, ...repeated(10, () => 0.1), 0], [9, 10]],
    [3, [1, 2, 3, 4, 5, 5, 6, 7, 8, 9, 10, 11], [10, 11]],
    [4, [0, ...repeated(15, (at) => at % 2)], [14, 15]],
    [5, [2.1, -2.1, 0, -2.1, 0, 0, -2.1], [3]],
    [6, [1.1, 1.1, 0, 1.1, 1.1, 0, -1.1], [4]],
    [7, [2, ...repeated(16, () => 0.9)], [15, 16]],
    [8, [...repeated(8, () => 1.1), -1.1], [8]],
  ];
  test.each(cases)("rule %i", (rule, values, flagged) => {
    expect([...nelsonSignals(values, { centre: 0, sigma: 1 }, [rule]).keys()]).toEqual(flagged);
  });
});

test("a thinned chart keeps every failed value and every point beyond a control limit", () => {
  const outliers = new Map([7000, 7001, 7003, 7004, 7006, 7008].map((at, nth) => [at, 17 + nth]));
  const values = repeated(50_000, (at) => outliers.get(at) ?? 14 + Math.sin(at * at) / 10);
  const { points, count } = controlChartOf(numbersOf(readingsOf(values)));
  expect(count).toBe(50_000);
  expect(points.length).toBeLessThan(5000);
  expect(points.filter(({ rules }) => rules.includes(1)).map(({ index }) => index)).toEqual([...outliers.keys()]);
});

test("control limits frozen on a baseline ignore what came after", () => {
  const { control, points } = controlChartOf(numbersOf(readingsOf([10, 11, 10, 11, 19, 19])), 3);
  expect(control).toMatchObject({ n: 4, centre: 10.5 });
  expect(points.at(-1)?.rules).toContain(1);
});

test("a histogram's bins hold exactly the values between their edges, and a stray does not flatten it", () => {
  const values = [...repeated(200, (at) => Number((3.29 + (at % 21) / 1000).toFixed(3))), 0];
  const bins = histogramOf(readingsOf(values));
  expect(bins[0]).toMatchObject({ from: null, count: 1 });
  expect(bins).toHaveLength(22);
  for (const { from, below, count } of bins)
    expect(values.filter((value) => value >= (from ?? -Infinity) && value < (below ?? Infinity))).toHaveLength(count);
});

test("a thinned waveform keeps its spike, and its mask stays beside its points", () => {
  const data = repeated(100_000, (at) => (at === 54_321 ? 9 : 0));
  const validators = [{ operator: "<=", expected_value: data.map((_, at) => at) }];
  const { x_axis, y_axis } = thinWaveform({ name: "ripple", outcome: "PASS", measured_value: data, validators }, 100);
  const spike = y_axis?.[0]?.data.indexOf(9) ?? -1;
  expect(x_axis?.data.length).toBeLessThan(500);
  expect(x_axis?.data[spike]).toBe(54_322);
  expect(y_axis?.[0]?.validators?.[0]?.expected_value).toHaveProperty(String(spike), 54_321);
});

describe("standing out", () => {
  const share = (count: number, total: number): Observed => ({ share: { count, total }, moments: summarise([]) });
  const named = (groups: Record<string, Observed>) =>
    standOuts(new Map([["station", new Map(Object.entries(groups))]])).map(({ key }) => key);

  test("the tests give the textbook's chances", () => {
    expect(Math.exp(logChanceOfShares({ count: 3, total: 4 }, { count: 1, total: 4 }))).toBeCloseTo(34 / 70, 9);
    // t is 2.228 with 10 degrees of freedom.
    expect(Math.exp(logChanceOfMeans({ n: 6, mean: 0, m2: 15 }, { n: 6, mean: 2.228, m2: 15 }))).toBeCloseTo(0.05, 2);
  });

  test("takes evidence, not merely the worst figure", () => {
    expect(named({ a: share(95, 100), b: share(93, 100), c: share(1, 2) })).toEqual([]);
    expect(named({ a: share(95, 100), b: share(60, 100), c: share(96, 100) })).toEqual(["b"]);
    expect(named({ a: share(50, 100) })).toEqual([]);
  });

  test("passes over a shift that is certain but too small to matter", () => {
    const around = (mean: number): Observed => ({ ...share(0, 1e6), moments: { n: 1e6, mean, m2: 1e6 } });
    expect(named({ a: around(0), b: around(0), c: around(0.1) })).toEqual([]);
    expect(named({ a: around(0), b: around(0), c: around(1) })).toEqual(["c"]);
  });
});

test("days follow the site's clocks through daylight saving, and weeks start on Monday", () => {
  const [first, last] = [new Date("2026-03-28T12:00Z"), new Date("2026-03-29T22:30Z")];
  const starts = (length: "day" | "week") => periodStarts(first, last, length, "Europe/Berlin").map(Number);
  expect(starts("day")).toEqual(["2026-03-27T23:00Z", "2026-03-28T23:00Z", "2026-03-29T22:00Z"].map(Date.parse));
  expect(starts("week")).toEqual(["2026-03-22T23:00Z", "2026-03-29T22:00Z"].map(Date.parse));
  expect(periodStarts(first, first, "hour", "Asia/Kolkata")).toEqual([new Date("2026-03-28T11:30Z")]);
});
