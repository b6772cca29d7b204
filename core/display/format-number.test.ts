import { expect, test } from "vitest";
import { formatAgainstLimits, formatBytes, formatDuration, formatNumber, formatPercent } from "./format-number.ts";

test("a tiny value never reads as zero, and a large whole one keeps its digits", () => {
  expect([3.2e-9, 0.1 + 0.2, 123_456_789_012].map((value) => formatNumber(value))).toEqual([
    "3.2e-9",
    "0.3",
    "123456789012",
  ]);
});

test("a value just beyond its limit is not rounded onto it", () => {
  expect(formatAgainstLimits(3.400_000_04, [3.2, 3.4])).toBe("3.40000004");
  expect(formatAgainstLimits(3.312_345_678, [3.2, 3.4])).toBe("3.31235");
  expect(formatAgainstLimits(3.4, [3.2, 3.4])).toBe("3.4");
  expect(formatAgainstLimits(Number.NaN, [3.2])).toBe("NaN");
});

test("one failure in ten thousand does not read as 100%", () => {
  expect([0.9999, 1, 0.0001, 0, null, Number.NaN].map(formatPercent)).toEqual([
    ">99.9%",
    "100%",
    "<0.1%",
    "0%",
    "–",
    "–",
  ]);
});

test("a duration that rounds up moves to the next unit", () => {
  expect([0.42, 999.7, 59_970, 3_599_900].map(formatDuration)).toEqual(["0.4 ms", "1.00 s", "1 min 0 s", "1 h 0 min"]);
});

test("sizes are in decimal units", () => {
  expect([0, 999, 1500, 2_000_000].map(formatBytes)).toEqual(["0 B", "999 B", "1.5 kB", "2 MB"]);
});
