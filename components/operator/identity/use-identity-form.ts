import { useRef, useState } from "react";
import type { ErrorFields } from "../../../core/errors/error.ts";
import type { Answer, Component } from "../../../core/format/components.ts";
import { typedPart } from "../../../core/prompts/identity.ts";
import { readLabel } from "../../../core/scanner/label.ts";
import { draftOf, fieldName, useAnswerForm } from "../fields/use-answer-form.ts";
import { useStation } from "../link/station-context.ts";
import { refusalText } from "../text/refusal-text.ts";
import { useWording } from "../text/wording.ts";
import { isAcceptable, placeScan, SERIAL } from "./place-scan.ts";

export interface IdentityRequest {
  inputs: Component[];
  send(values: Record<string, Answer>): Promise<ErrorFields | undefined>;
  /** A new unit has been presented and has not started: the last unit's verdict must leave the screen. */
  onHeldUp(): void;
}

/** The identity form's drafts, and what scans do to them. */
export function useIdentityForm({ inputs, send, onHeldUp }: IdentityRequest) {
  const wording = useWording();
  const { notify } = useStation();
  const [refusal, setRefusal] = useState<string>();
  /** What the last structured label gave. It may hold fields that the form does not ask for. */
  const fromLabel = useRef<Record<string, string>>({});
  const hasSerial = useRef(false);

  function refuse(message: string | undefined): void {
    setRefusal(message);
    onHeldUp();
  }

  const { form, submit } = useAnswerForm(inputs, {
    prepare: typedPart,
    async send(values) {
      const error = await send({ ...fromLabel.current, ...values });
      hasSerial.current = false;
      if (error && error.code !== "double_scan") return error;
      if (error) notify(refusalText(error, wording));
      clear();
      return undefined;
    },
    refused: (error) => refuse(error && refusalText(error, wording)),
  });
  const values = () => Object.fromEntries(inputs.map((input) => [input.key, String(form.getValues(fieldName(input)))]));

  function fill(fields: Record<string, string | undefined>): void {
    for (const input of inputs.filter(({ key }) => key in fields)) {
      const draft = draftOf(input, typedPart(input, fields[input.key] ?? input.default_value));
      form.setValue(fieldName(input), draft, { shouldValidate: true });
    }
  }

  /** Returns the field that the next scan should fill, where the unit cannot start yet. */
  function scan(text: string, focused: string | undefined): Component | undefined {
    const label = readLabel(text);
    if (label.format === "damaged") return void refuse(wording.t("damagedLabel"));
    const placed = placeScan(label, { inputs, values: values(), hasSerial: hasSerial.current, focused });
    if (placed.serial_number !== undefined && SERIAL in fromLabel.current) forgetLabel();
    if (label.format !== "plain" || inputs.length === 0) fromLabel.current = { ...fromLabel.current, ...placed };
    fill(placed);
    hasSerial.current ||= placed.serial_number !== undefined;
    const lacking = inputs.find((input) => !isAcceptable(input, values()[input.key]));
    if (!lacking) return void start();
    refuse(undefined);
    return lacking;
  }

  /** Another unit is being presented, and must not inherit the last label's part or batch. */
  function forgetLabel(): void {
    fill(Object.fromEntries(Object.keys(fromLabel.current).map((key) => [key, undefined])));
    fromLabel.current = {};
  }

  function start(): Promise<void> {
    setRefusal(undefined);
    return submit();
  }

  function clear(): void {
    fromLabel.current = {};
    hasSerial.current = false;
    setRefusal(undefined);
    form.reset();
  }

  return { form, refusal, scan, start, clear };
}
