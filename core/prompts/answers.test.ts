import { describe, expect, test } from "vitest";
import { loadYaml } from "../../e2e/support/load-yaml.ts";
import type { Component } from "../format/components.ts";
import { spelled } from "../format/spelling.ts";
import { coversRequired, validateAnswer, validateAnswers } from "./answers.ts";
import { changeComponent, parseComponents } from "./ask.ts";
import { identityForm, identityFromAnswers, needsIdentityForm } from "./identity.ts";
import { metadataProblem } from "./metadata.ts";

const input = (fields: object) => parseComponents({ key: "k", ...fields })[0] as Component;
const options = ["a", "b"];

test.each<[object, unknown, unknown]>([
  [{ type: "text_input", prefix: "SN-" }, " 12 ", "12"],
  [{ type: "text_input", trim: false }, " 12 ", " 12 "],
  [{ type: "text_input" }, spelled("1.10", 1.1), "1.10"],
  [{ type: "text_input", max_length: 2 }, "😀ü", "😀ü"],
  [{ type: "text_input", default_value: "x" }, undefined, "x"],
  [{ type: "textarea", required: false, min_length: 3 }, "", undefined],
  [{ type: "number_input", step: 0.1 }, 0.3, 0.3],
  [{ type: "number_input", min: 0 }, 0, 0],
  [{ type: "number_input" }, "3,3", 3.3],
  [{ type: "slider", min: 1, step: 2 }, 3, 3],
  [{ type: "switch" }, false, false],
  [{ type: "radio", options: [1, 2] }, 2, "2"],
  [{ type: "checklist", options }, "b, a", ["b", "a"]],
  [{ type: "multiselect", options, required: false }, null, []],
])("%j takes %j as %j", (fields, given, value) => {
  expect(validateAnswer(input(fields), given)).toEqual({ value });
});

test.each<[object, unknown, string]>([
  [{ type: "text_input" }, "  ", "required"],
  [{ type: "text_input" }, ["a"], "not_text"],
  [{ type: "text_input", min_length: 2 }, "a", "too_short"],
  [{ type: "textarea" }, "a".repeat(50_001), "too_long"],
  [{ type: "text_input", pattern: "\\d+|x" }, "12x", "pattern"],
  [{ type: "text_input", pattern: "(a|a)*" }, `${"a".repeat(5000)}!`, "pattern"],
  [{ type: "number_input" }, "0x10", "not_a_number"],
  [{ type: "number_input" }, true, "not_a_number"],
  [{ type: "number_input", min: 1 }, 0, "below_min"],
  [{ type: "slider" }, 101, "above_max"],
  [{ type: "number_input", step: 0.1 }, 0.35, "off_step"],
  [{ type: "switch" }, undefined, "required"],
  [{ type: "switch" }, "maybe", "not_a_boolean"],
  [{ type: "image_choice", options }, ["a"], "not_an_option"],
  [{ type: "image_checklist", options }, ["a", "c"], "not_an_option"],
  [{ type: "checklist", options }, [], "required"],
])("%j refuses a bad answer (%#)", (fields, given, code) => {
  expect(validateAnswer(input(fields), given).problem?.code).toBe(code);
});

test("every fault of a form is named, and a display takes no answer", () => {
  const components = parseComponents([
    { key: "constructor", type: "switch" },
    { key: "shown", type: "text" },
  ]);
  const { problems } = validateAnswers(components, { shown: "x" });
  expect(problems.map(({ field, reason }) => `${field} ${reason}`)).toEqual([
    "shown unknown_field",
    "constructor missing_required",
  ]);
  expect([coversRequired(components, {}), coversRequired(components, { constructor: false })]).toEqual([false, true]);
});

test("a phase may change a component only into a valid one", () => {
  const select = input({ type: "select", label: "Old" });
  expect(changeComponent(select, { options: ["x"], label: null })).toEqual({
    ...select,
    label: undefined,
    options: [{ value: "x", label: "x" }],
  });
  expect(() => changeComponent(select, { lable: "x" })).toThrow('Did you mean "label"?');
  expect(() => changeComponent(select, { pattern: "(" })).toThrow("not a valid regular expression");
  expect(() => changeComponent(select, { type: "text" })).toThrow("cannot be changed");
});

const { procedure } = await loadYaml(`name: P
execution: {slots: 2}
operated_by: {}
unit:
  serial_number: {prefix: SN-, pattern: '\\d{3}'}
  part_number: {default_value: 000123, locked: true}
  sub_units: [{label: Main Board}]
  metadata: {nest: {default_value: "{slot_name}"}, Humidity: }
main: [{name: A}]`);

describe("identity", () => {
  test("the form has each declared field, with metadata in alphabetical order", () => {
    const keys = identityForm(procedure).map(({ key }) => key);
    expect(keys).toEqual([
      "serial_number",
      "part_number",
      "sub_unit:main_board",
      "metadata:Humidity",
      "metadata:nest",
      "operated_by",
    ]);
    expect(needsIdentityForm(procedure)).toBe(true);
  });

  test.each(["007", "SN-007"])("%s is stored with its prefix once, and defaults fill the gaps", (serial_number) => {
    expect(
      identityFromAnswers(procedure, { serial_number, "sub_unit:main_board": "B1" }, procedure.execution.slots[1]),
    ).toEqual({
      identity: {
        serial_number: "SN-007",
        part_number: "000123",
        sub_units: { main_board: "B1" },
        metadata: { nest: "Slot 2" },
      },
      problems: [],
    });
  });

  test("a locked field cannot be changed, and a missing serial is a problem", () => {
    const { identity, problems } = identityFromAnswers(procedure, { part_number: "other" });
    expect(identity.serial_number).toBe("UNKNOWN");
    expect(problems.map(({ code }) => code)).toEqual(["required", "locked", "required"]);
  });
});

test("metadata takes only scalars under short keys, fifty at most", () => {
  const full = Array.from({ length: 50 }, (_, index) => `k${index}`);
  const writes: [string, unknown][] = [
    ["k0", 1],
    ["new", 1],
    ["a b", 1],
    ["k0", Number.NaN],
    ["k0", null],
    ["k0", []],
  ];
  expect(writes.map(([key, value]) => metadataProblem(key, value, full)?.kind)).toEqual([
    undefined,
    "value",
    "value",
    "value",
    "type",
    "type",
  ]);
});
