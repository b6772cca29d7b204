import { expect, test } from "vitest";
import { countRun, presentShift, shiftStart } from "./shift.ts";

const STARTS = ["22:00", "6:00", "14:00"];
const at = (day: number, hours: number, minutes = 0) => new Date(2026, 2, day, hours, minutes);

test("a night shift runs on past midnight, and a shift begins on its minute", () => {
  expect(shiftStart(STARTS, at(1, 5, 59))).toEqual(at(0, 22));
  expect(shiftStart(STARTS, at(1, 6))).toEqual(at(1, 6));
});

test("counts hold within a shift and return to zero at the next", () => {
  const counts = (["PASS", "TIMEOUT", "FAIL", "ABORTED"] as const).reduce(
    countRun,
    presentShift(undefined, STARTS, at(1, 7)),
  );
  expect(presentShift(counts, STARTS, at(1, 13, 59))).toMatchObject({ pass: 1, fail: 2, other: 1 });
  expect(presentShift(counts, STARTS, at(1, 14))).toMatchObject({ pass: 0, fail: 0, other: 0 });
});
