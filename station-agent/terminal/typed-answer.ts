/** What a line of typing means to each kind of input. */
import { type Answer, type Component, type Option, VALUE_KINDS } from "../../core/format/components.ts";
import { localize } from "../../core/format/local-text.ts";

/** A switch is offered as a choice of two: on, then off. */
export function optionsOf({ type, options = [] }: Component): Option[] {
  if (type !== "switch") return options;
  return [
    { value: "true", label: options[0]?.label ?? "Yes" },
    { value: "false", label: options[1]?.label ?? "No" },
  ];
}

export function isPicked({ type }: Component): boolean {
  return VALUE_KINDS[type] === "boolean" || VALUE_KINDS[type].startsWith("choice");
}

/** Where the options are themselves numbers, a typed number is a value, and they are listed without positions. */
export function isNumbered(options: Option[]): boolean {
  return !options.some(({ value, label }) => /^\d+$/.test(value) || /^\d+$/.test(localize(label)));
}

function optionValue(options: Option[], word: string, language: string): string {
  const isWord = (text: string) => text.toLowerCase() === word.toLowerCase();
  const named =
    options.find(({ label }) => isWord(localize(label, language))) ?? options.find(({ value }) => isWord(value));
  const numbered = isNumbered(options) && /^[1-9]\d*$/.test(word) ? options[Number(word) - 1] : undefined;
  return (options.find(({ value }) => value === word) ?? named ?? numbered)?.value ?? word;
}

/** An option goes by its value, its label or its position. Anything else is left for validation to refuse. */
export function readTyped(component: Component, typed: string, language: string): Answer {
  if (!isPicked(component)) return typed;
  const options = optionsOf(component);
  const word = typed.trim();
  if (component.type === "switch" && /^[yn]$/i.test(word)) return /y/i.test(word);
  const whole = optionValue(options, word, language);
  if (VALUE_KINDS[component.type] !== "choices") return whole;
  if (options.some(({ value }) => value === whole)) return [whole];
  const words = word.split(word.includes(",") ? "," : " ").map((part) => part.trim());
  return words.filter(Boolean).map((part) => optionValue(options, part, language));
}

export function answerText(component: Component, answer: unknown, language: string): string {
  const labelOf = (value: unknown) =>
    localize(optionsOf(component).find((option) => option.value === String(value))?.label, language);
  return [answer ?? []]
    .flat()
    .map((value) => labelOf(value) ?? String(value))
    .join(", ");
}
