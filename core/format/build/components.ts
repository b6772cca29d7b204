import { parseTypedNumber, validateAnswer } from "../../prompts/answers.ts";
import {
  type Component,
  isInputType,
  VALUE_KINDS,
  type WrittenComponent,
  writtenComponentSchema,
} from "../components.ts";
import { quoted } from "../issue-wording.ts";
import { isMap, mapValues } from "../json.ts";
import { keyFromName, UniqueKeys } from "../keys.ts";
import { localize } from "../local-text.ts";
import { parseLeniently } from "../parse-leniently.ts";
import type { Path, Problems } from "../problems.ts";
import { parseBoolean } from "../scalar-schemas.ts";
import { asText } from "../spelling.ts";
import { type Context, refer } from "./context.ts";
import { checkPattern } from "./limits.ts";
import { KeyList } from "./named.ts";

const textOf = (value: unknown) => (typeof asText(value) === "string" ? String(asText(value)) : undefined);

function allOf<T>(items: (T | undefined)[]): T[] | undefined {
  return items.includes(undefined) ? undefined : (items as T[]);
}

function defaultOf({ type, default_value: written }: WrittenComponent): Component["default_value"] {
  const kind = VALUE_KINDS[type];
  if (kind === "number") return parseTypedNumber(written);
  if (kind === "boolean") return parseBoolean(written);
  if (kind === "choices") return allOf([written].flat().map(textOf));
  if (kind === "series") return Array.isArray(written) ? allOf(written.map(parseTypedNumber)) : undefined;
  const text = asText(written);
  if (!isMap(text) || isInputType(type)) return textOf(text);
  return allOf(Object.values(text).map(textOf)) && mapValues(text, (one) => textOf(one) ?? "");
}

/** The rules that a component shares with a field of the identity form. */
export function checkTextRules(
  rules: Pick<Component, "min_length" | "max_length" | "pattern">,
  path: Path,
  problems: Problems,
): boolean {
  const { min_length: min = 0, max_length: max = Number.POSITIVE_INFINITY } = rules;
  if (min > max) problems.error([...path, "min_length"], `"min_length" ${min} is above "max_length" ${max}.`);
  return checkPattern(rules.pattern, [...path, "pattern"], problems) && min <= max;
}

function checkOptions({ options = [] }: Component, path: Path, context: Context): void {
  const values = new Set<string>();
  for (const [index, { value, image }] of options.entries()) {
    const where = [...path, "options", index];
    if (values.has(value)) context.problems.error([...where, "value"], `Another option has the value "${value}".`);
    if (image) refer(context, { kind: "image", file: image, path: [...where, "image"] });
    values.add(value);
  }
}

function checkComponent(component: Component, path: Path, context: Context): void {
  const { problems } = context;
  const { min, max, default_value, type } = component;
  const defaultPath = [...path, "default_value"];
  if (min !== undefined && max !== undefined && min > max)
    problems.error([...path, "min"], `The minimum ${min} is above the maximum ${max}.`);
  checkOptions(component, path, context);
  if (!checkTextRules(component, path, problems) || default_value === undefined) return;
  if (type === "image") {
    for (const file of isMap(default_value) ? Object.values(default_value) : [String(default_value)]) {
      if (file) refer(context, { kind: "image", file, path: defaultPath });
    }
  }
  const problem = component.is_input && validateAnswer({ ...component, required: false }, default_value).problem;
  if (problem) problems.warn(defaultPath, `The default of "${component.key}" is not a valid answer.`, problem.message);
}

export function buildComponent(written: WrittenComponent, key: string, path: Path, context: Context): Component {
  const { type } = written;
  const is_input = isInputType(type);
  const default_value = written.default_value == null ? undefined : defaultOf(written);
  if (default_value === undefined && written.default_value != null && written.default_value !== "") {
    context.problems.error([...path, "default_value"], `A ${type} cannot start as ${quoted(written.default_value)}.`);
  }
  const range = type === "slider" ? { min: 0, max: 100, step: 1 } : type === "progress" ? { min: 0, max: 100 } : {};
  const component = {
    ...range,
    ...written,
    key,
    is_input,
    required: is_input && (written.required ?? true),
    default_value,
  };
  checkComponent(component, path, context);
  return component;
}

export interface PlacedComponent {
  component: Component;
  path: Path;
}

export function buildComponents(list: unknown[], path: Path, context: Context): PlacedComponent[] {
  const parsed = list.map((item, index) =>
    parseLeniently(writtenComponentSchema, item, [...path, index], context.problems),
  );
  const writtenKeys = new KeyList("component", context.problems);
  const madeKeys = new UniqueKeys(parsed.flatMap((written) => written?.key ?? []));
  return parsed.flatMap((written, index) => {
    if (!written) return [];
    const where = [...path, index];
    const key = written.key
      ? writtenKeys.add(written.key, "", where)
      : madeKeys.take(keyFromName(localize(written.label) ?? "") || written.type.replace("_", ""));
    return { component: buildComponent(written, key, where, context), path: where };
  });
}
