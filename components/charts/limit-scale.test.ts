import fc from "fast-check";
import { expect, test } from "vitest";
import { bandOf, limitScale } from "./limit-scale.ts";

test("a value is drawn inside the band exactly when it is within its limits", () => {
  const number = fc.integer({ min: -1000, max: 1000 });
  fc.assert(
    fc.property(fc.option(number), fc.option(number), number, (lower, upper, value) => {
      fc.pre((lower !== null || upper !== null) && (lower ?? -1000) <= (upper ?? 1000));
      const place = limitScale({ lower, upper }, value)?.(value) ?? Number.NaN;
      const [from, to] = bandOf({ lower, upper });
      const within = value >= (lower ?? value) && value <= (upper ?? value);
      expect(place >= from - 1e-9 && place <= to + 1e-9).toBe(within);
      expect(place >= 0 && place <= 1).toBe(true);
    }),
  );
});

test("an infinity sits at the edge, and no limit gives no scale", () => {
  expect(limitScale({ lower: 1, upper: 2 }, Number.POSITIVE_INFINITY)?.(Number.POSITIVE_INFINITY)).toBe(1);
  expect(limitScale({}, 3)).toBeNull();
});
