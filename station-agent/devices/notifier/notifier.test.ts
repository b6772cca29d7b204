import { expect, test } from "vitest";
import { and, MessageQueue, matching, Notifier, nand, nor, not, or, type Pattern, xnor, xor } from "../index.ts";

test("the combinators follow their truth tables, for functions and constants alike", () => {
  const table = (combine: typeof and) =>
    [0, 1, 2, 3]
      .map((trues) =>
        Number(
          combine(
            trues > 0,
            () => trues > 1,
            () => trues > 2,
          )(undefined),
        ),
      )
      .join("");
  expect([and, nand, or, nor, xor, xnor].map(table)).toEqual(["0001", "1110", "0111", "1000", "0101", "1010"]);
  expect([1, 2].map(not((message) => message === 1))).toEqual([false, true]);
});

test.each<[Pattern, unknown, unknown]>([
  ["OK", "OK", "OKAY"],
  [false, false, 0],
  [
    { kind: "alarm", body: { id: 7 } },
    { kind: "alarm", body: { id: 7n, x: 1 } },
    { kind: "alarm", body: null },
  ],
  [
    [1, 2],
    [1, 2],
    [1, 2, 3],
  ],
  [Buffer.from([1]), Buffer.from([1]), Buffer.from([1, 2])],
  [{ $prefix: Buffer.from([1]) }, Buffer.from([1, 2]), Buffer.from([2, 1])],
  [{ id: { $not: { $or: [1, 2] } } }, { id: 3 }, { id: 2 }],
  [{ $xor: [{ $prefix: "A" }, { $matches: "Z$" }] }, "AB", "AZ"],
])("the pattern %o tells a match from a near miss", (pattern, match, miss) => {
  expect([match, miss].map(matching(pattern))).toEqual([true, false]);
});

test("a pattern that would match anything, or is misspelt, is refused", () => {
  expect(() => matching({})).toThrow(/empty pattern/);
  expect(() => matching({ $macthes: "a" })).toThrow(
    expect.objectContaining({ suggestion: 'Did you mean "$matches"?' }),
  );
  expect(() => matching({ $or: "a" })).toThrow(/a list/);
});

test("a subscriber that throws or rejects stops no other, nor later messages", async () => {
  const failures: string[] = [];
  const notifier = new Notifier<number>({
    onError: ({ name, stage, message }) => failures.push(`${name} ${stage} ${message}`),
  });
  notifier.subscribe(
    "a",
    () => expect.fail(),
    () => {},
  );
  notifier.subscribe(
    "b",
    (number) => number === 1,
    () => expect.fail(),
  );
  notifier.subscribe(
    "c",
    (number) => number === 2,
    () => Promise.reject(new Error()),
  );
  const all = notifier.queue("all");
  notifier.publish(1);
  notifier.publish(2);
  expect(all.drain()).toEqual([1, 2]);
  await expect.poll(() => failures).toEqual(["a filter 1", "b handler 1", "a filter 2", "c handler 2"]);
});

test("subscribers see one order even if one publishes, and none is called once it is gone", () => {
  const notifier = new Notifier<number>();
  notifier.subscribe("relay", true, (number) => (number === 1 ? notifier.publish(2) : notifier.unsubscribe("leaver")));
  const [stayer, leaver] = [notifier.queue("stayer"), notifier.queue("leaver")];
  notifier.publish(1);
  expect([stayer.drain(), leaver.drain(), notifier.names]).toEqual([[1, 2], [1], ["relay", "stayer"]]);
  expect(() => notifier.queue("stayer")).toThrow(/already/);
  expect(() => notifier.unsubscribe("leaver")).toThrow(/no subscriber/);
});

test("a wait ends with its first match, its time-out or its signal", async () => {
  const notifier = new Notifier<number>();
  const even = notifier.waitFor((number) => number % 2 === 0);
  for (const number of [1, 2, 4, 6, 8]) notifier.publish(number);
  expect(await even).toBe(2);
  await expect(notifier.waitFor(true, { timeout: "5ms" })).rejects.toMatchObject({ name: "TimeoutError" });
  await expect(notifier.waitFor(true, { signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
});

test("a full queue says what it lost, and a taker that gave up swallows nothing", async () => {
  const queue = new MessageQueue<number>(2);
  expect(await queue.poll(1)).toBeUndefined();
  for (const number of [1, 2, 3, 4, 5]) queue.push(number);
  await expect(queue.take()).rejects.toMatchObject({
    code: "messages_lost",
    message: expect.stringContaining("oldest 3"),
  });
  expect([await queue.take(), await queue.take(), queue.size]).toEqual([4, 5, 0]);
});
