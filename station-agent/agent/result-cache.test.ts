import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { ResultCache } from "./result-cache.ts";

const result = (serial_number: string, passed: boolean, hour: number) => ({
  serial_number,
  procedure: "Flash",
  passed,
  started_at: `2026-01-01T0${hour}:00:00.000Z`,
});

test("an older pass never hides a newer failure, and a withdrawn result stays gone after a torn write", async () => {
  const folder = scratchFolder();
  const cache = await ResultCache.open(folder);
  cache.learn([result("A", false, 2), result("a", true, 1), result("B", true, 1)]);
  cache.replace(result("B", true, 1), undefined);
  await cache.flush();
  fs.appendFileSync(path.join(folder, "results.jsonl"), '{"serial_number":"C","proc');

  const second = await ResultCache.open(folder);
  second.learn([result("D", true, 3)]);
  await second.flush();
  const third = await ResultCache.open(folder);
  expect(["A", "B", "D"].map((serial) => third.get(result(serial, true, 0))?.passed)).toEqual([false, undefined, true]);
});
