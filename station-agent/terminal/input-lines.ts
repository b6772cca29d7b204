/** How inputs look, in both the live and the plain view. */
import { type Component, type Option, VALUE_KINDS } from "../../core/format/components.ts";
import { localize } from "../../core/format/local-text.ts";
import { parseTypedNumber } from "../../core/prompts/answers.ts";
import { descriptionLines, pictureText } from "./displays.ts";
import type { FieldEditor } from "./field-editor.ts";
import { bar, type Line, styled } from "./lines.ts";
import { answerText, isNumbered, isPicked, optionsOf } from "./typed-answer.ts";

const MOST_OPTIONS_SHOWN = 9;

export const labelOf = (input: Component, language: string) => localize(input.label, language) ?? input.key;

function rulesOf({ min, max, step, required, type }: Component): string {
  const bounds =
    min !== undefined && max !== undefined
      ? [`${min} to ${max}`]
      : [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`];
  const numeric = VALUE_KINDS[type] === "number" ? [...bounds, step !== undefined && `steps of ${step}`] : [];
  const rules = [...numeric, !required && "optional"].filter(Boolean);
  return rules.length > 0 ? ` (${rules.join(", ")})` : "";
}

export function questionLines(input: Component, language: string): Line[] {
  return [
    [styled("cyan", "? "), styled("bold", labelOf(input, language)), styled("dim", rulesOf(input))],
    ...descriptionLines(input, language),
  ];
}

export function optionText(options: Option[], index: number, language: string): string {
  const { label = "", image } = options[index] ?? {};
  return `${isNumbered(options) ? `${index + 1}. ` : ""}${localize(label, language)}${image ? ` ${pictureText(image)}` : ""}`;
}

export function answeredLine(input: Component, answer: unknown, language: string): Line {
  const text = answerText(input, answer, language);
  const [prefix = "", suffix] = [localize(input.prefix, language), localize(input.suffix, language)];
  return [`  ${labelOf(input, language)}: `, styled("cyan", text && `${prefix}${text}${suffix ? ` ${suffix}` : ""}`)];
}

function optionLines({ component, pointer, picked }: FieldEditor, language: string): Line[] {
  const options = optionsOf(component);
  const [on, off] = VALUE_KINDS[component.type] === "choices" ? ["[x]", "[ ]"] : ["(•)", "( )"];
  const first = Math.max(0, Math.min(pointer - 4, options.length - MOST_OPTIONS_SHOWN));
  const lines = options.slice(first, first + MOST_OPTIONS_SHOWN).map(({ value }, offset): Line => {
    const text = `${picked.has(value) ? on : off} ${optionText(options, first + offset, language)}`;
    return first + offset === pointer ? [styled("cyan", `  ❯ ${text}`)] : [`    ${text}`];
  });
  return lines.length < options.length
    ? [...lines, [styled("dim", `    ${options.length - lines.length} more`)]]
    : lines;
}

function entryLine({ component, typed, caret, text }: FieldEditor, language: string): Line {
  const { type, min = 0, max = 100, prefix, suffix, placeholder } = component;
  const slider = type === "slider" ? `${bar(((parseTypedNumber(text) ?? min) - min) / (max - min))} ` : "";
  return [
    `  > ${slider}`,
    styled("dim", localize(prefix, language) ?? ""),
    `${typed.slice(0, caret).join("")}▏${typed.slice(caret).join("")}`,
    styled("dim", `${text ? "" : (localize(placeholder, language) ?? "")} ${localize(suffix, language) ?? ""}`),
  ];
}

export function editorLines(editor: FieldEditor, language: string): Line[] {
  const { component, text } = editor;
  const entry = !isPicked(component) || text ? [entryLine(editor, language)] : [];
  return [
    ...questionLines(component, language),
    ...(isPicked(component) ? optionLines(editor, language) : []),
    ...entry,
  ];
}

export function keysHint(input: Component | undefined): string {
  if (!input) return "Enter continues";
  if (input.type === "textarea") return "Ctrl+J starts a line · Enter confirms";
  if (input.type === "slider") return "←→ or type · Enter confirms";
  if (VALUE_KINDS[input.type] === "choices") return "↑↓ moves · Space ticks · Enter confirms";
  return isPicked(input) ? "↑↓ or type · Enter confirms" : "Enter confirms";
}
