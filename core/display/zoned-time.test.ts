import { expect, test } from "vitest";
import { formatTime, instantOf, startOfDay } from "./zoned-time.ts";

test("a time is shown on the site's clock", () => {
  expect(formatTime("2026-07-01T18:30:05Z", "Asia/Kolkata")).toBe("2026-07-02 00:00:05");
});

test.each([
  ["an ordinary time", "2026-07-01T08:00", "2026-07-01T06:00:00.000Z"],
  ["a time just after the clocks go forward", "2026-03-29T03:30", "2026-03-29T01:30:00.000Z"],
  ["a time that the clocks skip", "2026-03-29T02:30", "2026-03-29T01:30:00.000Z"],
  ["a time that the clocks repeat", "2026-10-25T02:30", "2026-10-25T00:30:00.000Z"],
])("%s is read in the site's zone", (_, clock, instant) => {
  expect(instantOf(clock, "Europe/Zurich").toISOString()).toBe(instant);
});

test("days are counted on the calendar, across a change of the clocks", () => {
  const now = new Date("2026-03-30T05:00:00Z");
  expect(startOfDay(now, "Europe/Zurich").toISOString()).toBe("2026-03-29T22:00:00.000Z");
  expect(startOfDay(now, "Europe/Zurich", 1).toISOString()).toBe("2026-03-28T23:00:00.000Z");
});
