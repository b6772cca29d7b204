import { expect, test } from "vitest";
import { afterGroup, retryDelayMs } from "./next-action.ts";

test.each([
  ["fixed", [100, 100, 100, 100]],
  ["linear", [100, 200, 300, 500]],
  ["exponential", [100, 200, 400, 500]],
] as const)("%s back-off stays under max_delay", (backoff, delays) => {
  const retry = { limit: "unlimited", delay_ms: 100, max_delay_ms: 500, backoff } as const;
  expect([1, 2, 3, 5000].map((count) => retryDelayMs(retry, count))).toEqual(delays);
});

test("no `then` of a group lifts phase.stop(), and only a retry lifts stop_on_fail", () => {
  const thenOf = (action: "continue" | "retry") => ({ fail: action });
  const stopped = { outcome: "FAIL", stop: "phase" } as const;
  const firm = { outcome: "FAIL", stop: "stop_on_fail" } as const;
  expect(afterGroup(stopped, thenOf("retry"), "continue", true)).toEqual(stopped);
  expect(afterGroup(firm, thenOf("continue"), "continue", true)).toEqual(firm);
  expect(afterGroup(firm, thenOf("retry"), "continue", true)).toBe("retry");
  expect(afterGroup(firm, thenOf("retry"), "continue", false)).toEqual(firm);
});
