import { expect, test } from "vitest";
import { stepped } from "./stepping.ts";

test.each([
  [{ step: 0.1 }, 0.2, 1, "0.3"],
  [{ step: 0.1 }, 0.3, 1, "0.4"],
  [{ step: 0.25 }, 1.1, -1, "1.00"],
  [{ step: 1e-7 }, 0, 1, "0.0000001"],
  [{}, 0, -1, "-1"],
  [{ step: 5, max: 12 }, 10, 1, "10"],
  [{ step: 5, min: 12 }, undefined, 1, "15"],
  [{ min: 0, max: 9 }, 40, -1, "9"],
] as const)("a stepper with %o goes from %s by %i to %s", (limits, from, direction, expected) => {
  expect(stepped({ type: "number_input", ...limits }, from, direction)).toBe(expected);
});

test("a slider steps from its lower end", () => {
  expect(stepped({ type: "slider", min: 0.5, max: 10, step: 2 }, 0.5, 1)).toBe("2.5");
});
