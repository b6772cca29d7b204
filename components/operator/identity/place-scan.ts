import type { Component } from "../../../core/format/components.ts";
import { validateAnswer } from "../../../core/prompts/answers.ts";
import { typedPart } from "../../../core/prompts/identity.ts";
import type { Label, LabelIdentity } from "../../../core/scanner/label.ts";

export const SERIAL = "serial_number";

export interface FormSoFar {
  inputs: Component[];
  /** By key. */
  values: Record<string, string>;
  /** Whether the serial number is one that the operator gave for this unit, and was not refused. */
  hasSerial: boolean;
  focused: string | undefined;
}

export function isAcceptable(input: Component, value: string | undefined): boolean {
  return !validateAnswer(input, typedPart(input, value ?? "")).problem;
}

/**
 * The fields that a scan fills. A plain code goes to the empty field in focus, else to the serial number, else to the
 * first field that still lacks a good value: so a unit with several labels is identified by scanning each in turn.
 */
export function placeScan(
  label: Label,
  { inputs, values, hasSerial, focused }: FormSoFar,
): LabelIdentity & Record<string, string> {
  const open = inputs.filter(({ locked }) => !locked);
  const code = label.identity.serial_number;
  const lacking =
    hasSerial || !open.some(({ key }) => key === SERIAL)
      ? open.find((input) => !isAcceptable(input, values[input.key]))
      : undefined;
  const target = open.find(({ key }) => key === focused && !values[key]) ?? lacking;
  // A sub-unit's label may be structured too, and only its serial number is wanted.
  const takesCode = label.format === "plain" || target?.key.startsWith("sub_unit:");
  // The unit's own label, scanned again, is not its part number.
  if (target && code && takesCode) return code === values[SERIAL] ? {} : { [target.key]: code };
  const locked = inputs.filter((input) => input.locked).map(({ key }) => key);
  return Object.fromEntries(Object.entries(label.identity).filter(([key]) => !locked.includes(key)));
}
