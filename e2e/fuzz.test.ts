import { expect, test } from "vitest";
import { fuzz } from "../scripts/fuzz/fuzz.ts";
import { TARGETS } from "../scripts/fuzz/table.ts";

test("one round of fuzzing finds nothing, and each parser both accepts and refuses some of it", async () => {
  const targets = Object.keys(TARGETS);
  const results = await fuzz({ seed: 1, rounds: 1, targets });
  expect(results.filter(({ finding }) => finding)).toEqual([]);
  expect(results.filter(({ accepted, refused }) => accepted > 0 && refused > 0).map(({ name }) => name)).toEqual(
    targets,
  );
}, 600_000);
