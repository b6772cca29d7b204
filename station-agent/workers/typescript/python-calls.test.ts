import { expect, test } from "vitest";
import { placeKeywords } from "./python-calls.ts";

test("a keyword takes the place of the parameter that it names, in either spelling", () => {
  const method = (_channel: number, _range = 1, slewRate = 0) => slewRate;
  expect(placeKeywords(method, [2], { slew_rate: 5 }, false)).toEqual([2, undefined, 5]);
});

test("other keywords make the options object, renamed only as the method wants them", () => {
  const method = (_command: string, { timeoutMs = 0 } = {}) => timeoutMs;
  expect(placeKeywords(method, ["A"], { timeout_ms: 5, raw_text: true }, false)).toEqual([
    "A",
    { timeoutMs: 5, raw_text: true },
  ]);
  expect(placeKeywords(method, ["A"], { raw_text: true }, true)).toEqual(["A", { rawText: true }]);
});

test("a keyword with no place is refused, and never dropped", () => {
  const method = (on: boolean) => on;
  expect(() => placeKeywords(method, [true], { delay: 1 }, false)).toThrow('no parameter "delay"');
  expect(() => placeKeywords(method, [true], { on: false }, false)).toThrow("given twice");
});

test("a misspelt keyword does not reach a plain parameter as an object, which would be true", () => {
  const method = (enabled: boolean) => enabled;
  expect(() => placeKeywords(method, [], { enable: false }, false)).toThrow('no parameter "enable"');
  expect(placeKeywords((options: object) => options, [], { enable: false }, false)).toEqual([{ enable: false }]);
});
