import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { buildMeasurements } from "../format/build/measurements.ts";
import type { Measurement } from "../format/measurement.ts";
import { checked } from "../format/problems.ts";
import { spelled } from "../format/spelling.ts";
import { judgeMeasurement, undeclaredMeasurement } from "./judge.ts";
import { judgeWithCode } from "./judge-with-code.ts";
import type { Reading } from "./reading.ts";
import { measurementResultSchema } from "./result.ts";
import { withLimits } from "./run-time-limits.ts";
import { describeLimits, failedChecks } from "./wording.ts";

function declare(fields: string | object): Measurement {
  const written = { name: "V", ...(typeof fields === "string" ? parse(`{${fields}}`) : fields) };
  return checked("test", (problems) => buildMeasurements([written], [], { problems, references: [] })[0]);
}

const judge = (fields: string | object, reading?: Reading, cutShort = false) =>
  judgeMeasurement(declare(fields), reading, { cutShort }).result;
const by = (operator: string, expected: string) =>
  `validators: [{operator: "${operator}", expected_value: ${expected}}]`;
const wave = (y: unknown[]): Reading => ({ x_axis: { data: y.map((_, index) => index) }, y_axis: { v: { data: y } } });
const axis = (fields: string) => `x_axis: {legend: T}, y_axis: [{legend: V, ${fields}}]`;

describe("one value", () => {
  test.each<[string, unknown[], unknown[]]>([
    ["min: 1, max: 2", [1, 2, 1.5, 2n], [0.999, 2.001]],
    [by(">", "1"), [1.1], [1]],
    [by("<", "[1]"), [0], [1]],
    ["equals: 1", [1, 1n], [true, "1", [1]]],
    ["equals: true", [true], [1, "true", false]],
    ["equals: {a: [1, x]}", [{ a: [1, "x"] }], [{ a: [1] }, { a: [1, "x"], b: 1 }, []]],
    ["equals: []", [[]], [[0], {}]],
    ['equals: "18446744073709551615"', [2n ** 64n - 1n], [2n ** 64n - 2n, 2 ** 64]],
    [by("!=", "0"), [1], [0, "x", false, Number.NaN]],
    [by("!=", "ERR"), ["OK", 5], ["ERR", Number.NaN]],
    [by("in", "[a, 2]"), ["a", 2], ["2", "b"]],
    [by("not in", "[1, 2]"), [3], [1, "x", Number.POSITIVE_INFINITY]],
    ["matches: 'v\\d'", ["fw v2.0"], ["V2", 2]],
    ["matches: '^(a+)+$'", ["aaa"], [`${"a".repeat(50_000)}!`]],
    ['nominal: 3.3, tolerance: "1%"', [3.333, 3.267], [3.3330000000000006, 3.2669999]],
    ['nominal: -12, tolerance: "5 %"', [-12.6, -11.4], [-12.61, 12]],
    ["nominal: 0.7, tolerance: 0.1", [0.8, 0.6], [0.8000000000000002]],
    ["max: 2.67, precision: 2", [2.675], [2.6751]],
    ["validators: [{outcome: FAIL}]", [], [1]],
  ])("%s passes only what meets it", (fields, passing, failing) => {
    for (const value of passing) expect(judge(fields, { value }).outcome, String(value)).toBe("PASS");
    for (const value of [...failing, null, undefined])
      expect(judge(fields, { value }).outcome, String(value)).toBe("FAIL");
  });

  test.each([Number.NaN, Number.POSITIVE_INFINITY, "5", "", true, [5], {}])(
    "%j fails a numeric limit, with the reason",
    (value) => {
      for (const fields of ["min: 0", "marginal_min: 0"]) {
        expect(judge(fields, { value })).toMatchObject({
          outcome: "FAIL",
          reason: expect.stringMatching(/not a (finite )?number/),
        });
      }
    },
  );

  test("a number passes exactly when it is inside its limits, and its result is plain JSON", () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    const property = fc.property(finite, finite, fc.double(), (a, b, value) => {
      const [min, max] = [Math.min(a, b), Math.max(a, b)];
      const result = measurementResultSchema.parse(JSON.parse(JSON.stringify(judge({ min, max }, { value }))));
      return (result.outcome === "PASS") === (value >= min && value <= max) && result.measured_value !== null;
    });
    fc.assert(property, { seed: 1 });
  });

  test("without limits a measurement is UNSET, recorded or not", () => {
    expect(judge("").outcome).toBe("UNSET");
    expect(judgeMeasurement(undeclaredMeasurement("x"), { value: Number.NaN }).result).toMatchObject({
      outcome: "UNSET",
      measured_value: "NaN",
    });
  });

  test("marginal is a flag beside PASS, and never beside FAIL", () => {
    const flags = [10, 13, 18].map((value) => judge("min: 5, max: 17, marginal_min: 9, marginal_max: 11", { value }));
    expect(flags.map(({ outcome, marginal }) => `${outcome} ${marginal}`)).toEqual([
      "PASS false",
      "PASS true",
      "FAIL false",
    ]);
  });

  test("an attempt cut short keeps its failures and leaves what is missing UNSET", () => {
    expect([undefined, 0, 2].map((value) => judge("min: 1", { value }, true).outcome)).toEqual([
      "UNSET",
      "FAIL",
      "PASS",
    ]);
  });

  test("1.10 is text beside text and a number beside a number", () => {
    const outcomes = ["1.10", 1.1, "1.1"].map((value) => judge({ equals: spelled("1.10", 1.1) }, { value }).outcome);
    expect(outcomes).toEqual(["PASS", "PASS", "FAIL"]);
    expect(judge({ equals: spelled("5.0", 5) }, { value: "5.0" }).outcome).toBe("FAIL");
  });

  test.each([
    [0.5, 0, 0],
    [1.5, 0, 2],
    [-2.5, 0, -2],
    [0.125, 2, 0.12],
    [0.375, 2, 0.38],
    [1.005, 2, 1],
    [25, -1, 20],
    [1350, -2, 1400],
    [1e300, 2, 1e300],
  ])("%d to %d places is %d, as in Python, and the raw value is kept", (value, precision, expected) => {
    expect(judge({ precision }, { value })).toMatchObject({ measured_value: expected, raw_value: value });
  });
});

describe("series", () => {
  test.each<[string, unknown[], string]>([
    ["min: 1", [1, 2], "PASS"],
    ["min: 1", [1, 0, 2], "FAIL"],
    ["min: 1", [1, Number.NaN], "FAIL"],
    ["min: 1", [], "FAIL"],
    [by("<=", "[1, 5]"), [1, 4], "PASS"],
    [by("<=", "[1, 5]"), [4, 1], "FAIL"],
    ["equals: [1, 2]", [1], "FAIL"],
    ["equals: [1]", [1, 1], "FAIL"],
    [by("!=", "[1, 2]"), [1, 3], "FAIL"],
    [by("in", "[1, 2]"), [2, 2, 1], "PASS"],
    ["matches: ok", ["ok", "no"], "FAIL"],
    ["aggregations: [{type: count, max: 5}]", [], "FAIL"],
    ["aggregations: [{type: max, max: 5}]", [1, null], "FAIL"],
    ["aggregations: [{type: t90, max: 5}]", [1], "FAIL"],
    ["aggregations: [{type: mean, equals: 3.3}]", [3.3, 3.3, 3.3], "PASS"],
    ["aggregations: [{type: peak_to_peak, max: 0.2}]", [0.9, 1.1], "PASS"],
  ])("an axis with %s and the points %j is %s", (fields, points, outcome) => {
    expect(judge(axis(fields), wave(points)).outcome).toBe(outcome);
  });

  test("aggregations are computed unless the phase sets them", () => {
    const types = ["min", "max", "mean", "median", "std", "rms", "sum", "count", "peak_to_peak"];
    const fields = { aggregations: types.map((type) => ({ type })) };
    const values = (reading: Reading) => judge(fields, reading).aggregations?.map(({ value }) => value);
    expect(values({ value: Float64Array.of(10, 1, 4, 1) })).toEqual([
      1,
      10,
      4,
      2.5,
      Math.sqrt(18),
      Math.sqrt(29.5),
      16,
      4,
      9,
    ]);
    expect(values({ value: [1], aggregations: { min: 7, own: "x" } })).toEqual([7, 1, 1, 1, null, 1, 1, 1, 0, "x"]);
  });

  test("an axis with limits and no data fails, even where another passes", () => {
    expect(judge("y_axis: [{key: v, min: 0}, {key: i, min: 0}]", wave([1]))).toMatchObject({
      outcome: "FAIL",
      reason: "I: no value was recorded",
    });
  });

  test("a y axis under another key takes the place of the one that is missing", () => {
    expect(judge(axis("max: 1"), { y_axis: { other: { data: [2] } } }).y_axis).toMatchObject([{ key: "v", data: [2] }]);
  });

  test("axes of different lengths are an error, and never PASS", () => {
    const { result, error } = judgeMeasurement(declare(axis("min: 0")), { ...wave([1, 2]), x_axis: { data: [0] } });
    expect([result.outcome, error]).toEqual([
      "UNSET",
      "The measurement v has axes of different lengths: t has 1, v has 2.",
    ]);
  });

  test("one bad point among 300,000 is found and named", () => {
    const points = Array.from({ length: 300_000 }, (_, index) => (index === 299_998 ? 9 : 1));
    const result = judge(axis("unit: V, max: 5, aggregations: [{type: max, max: 5}, {type: median}]"), wave(points));
    expect(result.reason).toContain("at point 299999, got 9 V, expected ≤ 5 V");
    expect(failedChecks(result)).toEqual([
      { label: "V: V", value: "1 … 9 V", limits: "≤ 5 V" },
      { label: "V: V max", value: "9 V", limits: "≤ 5 V" },
    ]);
  });

  test("points by coordinates are each held to the limits, and the last for the same coordinates counts", () => {
    const fields = "unit: V, max: 5, dimensions: [{name: Time, unit: s}, Channel]";
    const result = judge(fields, {
      points: [
        [0, "a", 9],
        [0, "b", 2],
        [0, "a", 1],
      ],
    });
    expect(result).toMatchObject({
      outcome: "PASS",
      measured_value: [
        [0, "a", 1],
        [0, "b", 2],
      ],
      units: ["s", "", "V"],
    });
    expect(judge(fields, { points: [[0, "a", 9]] }).outcome).toBe("FAIL");
    expect(judgeMeasurement(declare(fields), { points: [[0, 1]] }).error).toMatch(/2 dimension/);
  });
});

describe("the user's own functions", () => {
  const spec = declare("transform: {python: double}, precision: 1, max: 5, validators: [{python: odd}]");
  const calling = (check: (value: unknown) => unknown) => async (code: { name?: string }, value: unknown) =>
    code.name === "double" ? Number(value) * 2 : check(value);

  test("the transform comes first, then rounding, then the limits and the check", async () => {
    const { result } = await judgeWithCode(
      spec,
      { value: 2.51 },
      calling((value) => value === 5),
    );
    expect(result).toMatchObject({ outcome: "PASS", measured_value: 5, raw_value: 2.51 });
  });

  test.each([false, 1, "true", undefined])("a check that returns %j fails", async (returned) => {
    expect(
      (
        await judgeWithCode(
          spec,
          { value: 1 },
          calling(() => returned),
        )
      ).result.outcome,
    ).toBe("FAIL");
  });

  test("a check that throws is an error, and the value is kept", async () => {
    const judged = await judgeWithCode(
      spec,
      { value: 1 },
      calling(() => Promise.reject(new Error("boom"))),
    );
    expect(judged).toMatchObject({
      error: expect.stringContaining("boom"),
      result: { outcome: "UNSET", measured_value: 2 },
    });
  });

  test("a measurement cannot pass while its code has not run", () => {
    expect(judgeMeasurement(spec, { value: 1 }).result.outcome).toBe("FAIL");
    expect(judge("validators: [{python: odd}]", { value: 1 }, true).outcome).toBe("UNSET");
  });
});

test("a run-time limit replaces the declared one of its kind, and the others still hold", () => {
  const spec = declare("min: 1, max: 2");
  expect(describeLimits(withLimits(spec, { max: 5 }).validators)).toBe("1 … 5");
  for (const bad of [
    {},
    { min: Number.NaN },
    { min: 3, max: 2 },
    { mx: 1 },
    { min: null, max: 1 },
    { min: 1, max: undefined },
  ]) {
    expect(() => withLimits(spec, bad), JSON.stringify(bad)).toThrow(/phase\.limits/);
  }
});

test.each([
  ["min: 5, max: 17, marginal_min: 9, marginal_max: 11", "5 … 17 V (marginal outside 9 … 11 V)"],
  ["min: 3, marginal_min: 4", "≥ 3 V (marginal unless ≥ 4 V)"],
  [by("in", "[1, 2]"), "one of [1, 2] V"],
  ["matches: ^a", "matches /^a/"],
  ["", ""],
])("%s is worded as %j", (fields, words) => {
  expect(describeLimits(declare(fields).validators, "V")).toBe(words);
});

test("a series whose declared x axis was never set cannot pass its limits", () => {
  const yOnly = { y_axis: { v: { data: [1, 2] } } };
  expect(judge(axis("min: 0"), yOnly)).toMatchObject({ outcome: "FAIL", reason: "the axis T was not set" });
  expect(judge(axis("min: 0"), yOnly, true).outcome).toBe("UNSET");
  expect(judge(axis("unit: V"), yOnly).outcome).toBe("UNSET");
  expect(judge("y_axis: [{legend: V, min: 0}]", yOnly).outcome).toBe("PASS");
});
