import { expect, test } from "vitest";
import { countingPhases, yieldRoleOf } from "../../../core/run/yield-role.ts";
import { htfPhase, htfRecord } from "../../../e2e/support/openhtf.ts";
import { Reading } from "../reading.ts";
import { convertMeasurement } from "./convert-measurement.ts";
import { convertOpenHtf } from "./convert-record.ts";
import { parseValidator } from "./parse-validator.ts";

const convert = (fields: object) => convertOpenHtf(htfRecord("P-1", fields), new Reading()).record;

test.each([
  ["-2e-05 <= x <= 2e-05", [">= -0.00002", "<= 0.00002"]],
  ["x <= 4", ["<= 4"]],
  ["1 <= Marginal:2 <= x <= 9", [">= 1", ">= 2 marginal", "<= 9"]],
  ["x == False", ["== false"]],
  ["'x' is equal to 'True'", ["== true"]],
  ["'x' matches /^v2\\.0\\-a\\ b$/", ['== "v2.0-a b"']],
  ["'x' matches /^\\d+/x <= 1$/", ['matches "^\\\\d+/x <= 1$"']],
  ["'x' is within 1% of 3.3.", [">= 3.267", "<= 3.333"]],
  ["'x' is within 20% of -50. Marginal: 10% of -50", [">= -60", "<= -40", ">= -55 marginal", "<= -45 marginal"]],
  ["'x' is within 2% of 50.0. Marginal: None% of 50.0", [">= 49", "<= 51"]],
  ["'x' is within 0.5 of 7", [">= 6.5", "<= 7.5"]],
  ["All values pass: 0 <= x", [">= 0"]],
  ["Once pass, rest must also pass: 1 <= x <= 3", []],
  ["{low} <= x <= 3", []],
])("the limit %s is read from its text, which is kept", (text, expected) => {
  const limits = parseValidator(text);
  const read = limits.flatMap(({ operator, expected_value, is_decisive }) =>
    operator ? `${operator} ${JSON.stringify(expected_value)}${is_decisive === false ? " marginal" : ""}` : [],
  );
  expect(read).toEqual(expected);
  expect(limits[0]?.expression).toBe(text);
});

test("a function's address does not make each run's limit a different one", () => {
  expect(parseValidator("<function in_spec at 0x7f00aa>")).toEqual([{ expression: "<function in_spec>" }]);
});

test("a failed value shows which limit it broke, and nan breaks both", () => {
  const outcomes = (measured_value: number | string) =>
    convertMeasurement("m", { outcome: "FAIL", measured_value, validators: ["1 <= x <= 2"] }).validators?.map(
      (each) => each.outcome,
    );
  expect([outcomes(3), outcomes("nan")]).toEqual([
    ["PASS", "FAIL"],
    ["FAIL", "FAIL"],
  ]);
});

test("a series keeps its coordinates, their units and its odd points", () => {
  const dimensions = [
    { code: "NDL", name: "side", suffix: null },
    { code: "SEC", name: "second", suffix: "s" },
  ];
  const source = {
    outcome: "PASS",
    dimensions,
    units: { code: "VLT", suffix: "V" },
    measured_value: [["top", 0, "-inf"]],
  };
  expect(convertMeasurement("m", source)).toMatchObject({
    dimensions: ["side", "second"],
    units: ["", "s", "V"],
    measured_value: [["top", 0, "-Infinity"]],
  });
});

test("only the last attempt of a repeated phase counts, but a phase that is listed twice or forced counts each time", () => {
  const again = { options: { repeat_on_measurement_fail: true } };
  const forced = { options: { force_repeat: true } };
  const record = convert({
    phases: [
      htfPhase("link", { outcome: "SKIP", result: { phase_result: "REPEAT" } }),
      htfPhase("link"),
      htfPhase("trim", { ...again, outcome: "FAIL" }),
      htfPhase("trim", again),
      ...[htfPhase("cycle", forced), htfPhase("cycle", forced), htfPhase("link"), htfPhase("link")],
    ],
  });
  const counted = countingPhases(record).map(({ name, retry_count }) => `${name} ${retry_count}`);
  expect(counted).toEqual(["link 1", "trim 1", "cycle 0", "cycle 0", "link 0", "link 0"]);
});

test.each([
  ["STOP", { outcome: "FAIL" }, "failed"],
  [null, { outcome: "FAIL", ending: "timeout" }, "failed"],
  ["", { outcome: "ERROR", ending: "aborted" }, "trouble"],
  [{ exc_type: "<class 'KeyError'>", exc_val: "port" }, { outcome: "ERROR", error: "KeyError: port" }, "trouble"],
])("a phase's ERROR with the result %j is told apart", (phase_result, expected, role) => {
  const record = convert({ outcome: "ERROR", phases: [htfPhase("p", { outcome: "ERROR", result: { phase_result } })] });
  expect(record.phases).toMatchObject([expected]);
  expect(yieldRoleOf(record)).toBe(role);
});

test("a record from before phases had outcomes gets them from its measurements", () => {
  const old = { name: "old", measurements: { leak: { outcome: "FAIL", units: "Pa" } }, measured_values: { leak: 9 } };
  const record = convert({ outcome: "FAIL", phases: [old], log_records: [[30, "root", "t.py", 4, 5, "low"]] });
  expect(record.phases).toMatchObject([{ outcome: "FAIL", measurements: [{ measured_value: 9, units: "Pa" }] }]);
  expect(record.logs).toMatchObject([{ level: "WARNING", message: "low" }]);
});
