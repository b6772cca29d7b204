import { clsx } from "clsx";
import { type FormEvent, type KeyboardEvent, useEffect, useEffectEvent, useRef } from "react";
import type { Component } from "../../../core/format/components.ts";
import { parseBind } from "../../../core/prompts/bind.ts";
import type { PromptState } from "../../../core/run/state.ts";
import { readLabel } from "../../../core/scanner/label.ts";
import { withoutControlCharacters } from "../../../core/scanner/separators.ts";
import { useSettled } from "../controls/use-settled.ts";
import { displayValue } from "../displays/display.tsx";
import { Field } from "../fields/field.tsx";
import { type AnswerForm, draftOf, fieldName, useAnswerForm } from "../fields/use-answer-form.ts";
import { isTextField, replaceAll, type TextField, typeInto } from "../keys/edit-field.ts";
import { useKeys } from "../keys/use-keys.ts";
import { useStation } from "../link/station-context.ts";
import { refusalText } from "../text/refusal-text.ts";
import { useWording } from "../text/wording.ts";
import { PromptLayout } from "./prompt-layout.tsx";

/** The Continue button stands outside the form, and names it. */
export const QUESTION_FORM = "operator-question";

/** A prompt that waits for an answer. It must be keyed by the prompt, so that no draft reaches the next one. */
export function Question({ prompt }: { prompt: PromptState }) {
  const wording = useWording();
  const station = useStation();
  const element = useRef<HTMLFormElement>(null);
  const settled = useSettled(prompt.request_id);
  const inputs = prompt.components.filter((component) => component.is_input);
  const { form, submit } = useAnswerForm(inputs, {
    send: (values) => station.send({ type: "answer", request_id: prompt.request_id, values }),
    // A conflict means that another screen answered first, and this one is about to follow.
    refused: (error) => error && error.code !== "conflict" && station.notify(refusalText(error, wording)),
  });
  const { dirtyFields, isSubmitting } = form.formState;
  const send = (): void => void (settled && !isSubmitting && submit());

  usePrefills(form, prompt, inputs);
  useEffect(() => takeFocus(element.current), []);
  useKeys("prompt", {
    scan: ({ text }) => scanInto(element.current, inputs, text),
    pedal() {
      // A foot cannot judge a unit: it confirms only what the operator has entered.
      if (inputs.every((input) => dirtyFields[fieldName(input)])) send();
      else station.notify(wording.t("pedalRefused"));
      return true;
    },
  });

  const onSubmit = (event: FormEvent): void => {
    event.preventDefault();
    send();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Enter" && event.target === element.current) send();
  };
  return (
    <form
      id={QUESTION_FORM}
      ref={element}
      tabIndex={-1}
      noValidate
      onSubmit={onSubmit}
      onKeyDown={onKeyDown}
      className={clsx("outline-none!", !settled && "pointer-events-none")}
    >
      <PromptLayout
        prompt={prompt}
        components={prompt.components}
        input={(component) => (
          <Field
            component={component}
            control={form.control}
            look={inputs.length === 1 ? "question" : "oneOfSeveral"}
          />
        )}
      />
    </form>
  );
}

/** A phase can set an input's value while the prompt is open. */
function usePrefills(form: AnswerForm["form"], prompt: PromptState, inputs: Component[]): void {
  const applied = useRef(new Map<string, string>());
  const drafts = inputs.map((input) => [fieldName(input), draftOf(input, displayValue(prompt, input))] as const);
  const apply = useEffectEvent(() => {
    for (const [name, draft] of drafts) {
      if (applied.current.get(name) !== JSON.stringify(draft)) form.resetField(name, { defaultValue: draft });
      applied.current.set(name, JSON.stringify(draft));
    }
  });
  useEffect(() => apply());
}

function textFieldsOf(form: HTMLFormElement | null): TextField[] {
  return [...(form?.elements ?? [])].filter(isTextField).filter((field) => !field.disabled);
}

/** Never a button or a choice, where a stray key would give an answer. */
function takeFocus(form: HTMLFormElement | null): void {
  const { activeElement } = document;
  const isTypingElsewhere = isTextField(activeElement) && activeElement.value !== "" && !form?.contains(activeElement);
  if (isTypingElsewhere) return;
  const first = form?.querySelector("[data-field]")?.querySelector("input, textarea");
  (isTextField(first) ? first : form)?.focus({ preventScroll: true });
}

/** Fills the field in focus, or else the first empty one. A scan never submits. */
function scanInto(form: HTMLFormElement | null, inputs: Component[], text: string): boolean {
  const all = textFieldsOf(form);
  const forText = all.filter(({ dataset }) => dataset.keypad === "text");
  const field =
    all.find((each) => each === document.activeElement) ?? forText.find(({ value }) => value === "") ?? forText[0];
  if (!field) return false;
  const key = field.closest<HTMLElement>("[data-field]")?.dataset.field;
  const value = scannedValue(
    inputs.find((input) => input.key === key),
    text,
  );
  if (field instanceof HTMLTextAreaElement) typeInto(field, value);
  else replaceAll(field, value);
  (forText.slice(forText.indexOf(field) + 1).find((next) => next.value === "") ?? field).focus();
  return true;
}

/** An input that is bound to the unit takes its own part of a structured label. */
function scannedValue(input: Component | undefined, text: string): string {
  const bind = input?.bind ? parseBind(input.bind) : undefined;
  const part = bind?.to === "unit" ? bind.field : bind?.to === "sub_unit" ? "serial_number" : undefined;
  return (part && readLabel(text).identity[part]) ?? withoutControlCharacters(text);
}
