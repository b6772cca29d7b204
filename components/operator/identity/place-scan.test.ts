import { expect, test } from "vitest";
import { identityInput } from "../../../core/prompts/identity.ts";
import { readLabel } from "../../../core/scanner/label.ts";
import { type FormSoFar, placeScan } from "./place-scan.ts";

const required = (key: string, field = {}) => identityInput(key, key, field, true);
const inputs = [required("serial_number", { pattern: "SN\\d+" }), required("part_number"), required("sub_unit:radio")];
const GS1 = "(01)09506000134352(21)SN7";

function place(text: string, soFar: Partial<FormSoFar> = {}) {
  return placeScan(readLabel(text), { inputs, values: {}, hasSerial: false, focused: undefined, ...soFar });
}

test("codes scanned in turn fill the serial number and then what is missing", () => {
  expect(place("SN1")).toEqual({ serial_number: "SN1" });
  expect(place("PB", { hasSerial: true, values: { serial_number: "SN1" } })).toEqual({ part_number: "PB" });
});

test("a serial number of the wrong form is replaced by the next scan", () => {
  expect(place("SN2", { hasSerial: true, values: { serial_number: "junk" } })).toEqual({ serial_number: "SN2" });
});

test("the serial number scanned again does not become the part number", () => {
  expect(place("SN1", { hasSerial: true, values: { serial_number: "SN1" } })).toEqual({});
});

test("a sub-unit's structured label does not replace the unit's identity", () => {
  const values = { serial_number: "SN1", part_number: "PB" };
  expect(place(GS1, { hasSerial: true, values })).toEqual({ "sub_unit:radio": "SN7" });
});

test("a label leaves a locked field alone", () => {
  const withLock = [required("serial_number"), required("part_number", { locked: true, default_value: "PB" })];
  expect(place(GS1, { inputs: withLock })).toEqual({ serial_number: "SN7" });
});
