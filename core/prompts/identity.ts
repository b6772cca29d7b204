/** The form that identifies a unit before its first phase, made of ordinary components. */
import { z } from "zod";
import type { Component } from "../format/components.ts";
import { own } from "../format/json.ts";
import type { LocalText } from "../format/local-text.ts";
import type { IdentityField, Procedure, Slot } from "../format/procedure.ts";
import { asText } from "../format/spelling.ts";
import { type AnswerProblem, validateAnswer, validateAnswers } from "./answers.ts";

export const UNKNOWN = "UNKNOWN";

export const identitySchema = z.object({
  serial_number: z.string(),
  part_number: z.string(),
  revision_number: z.string().optional(),
  batch_number: z.string().optional(),
  /** Serial numbers by sub-unit key. */
  sub_units: z.record(z.string(), z.string()),
  metadata: z.record(z.string(), z.string()),
  operated_by: z.string().optional(),
});
export type Identity = z.output<typeof identitySchema>;

export type IdentifiedProcedure = Pick<Procedure, "unit" | "operated_by" | "execution">;

const LABELS = {
  serial_number: { en: "Serial number", de: "Seriennummer", es: "Número de serie", zh: "序列号" },
  part_number: { en: "Part number", de: "Teilenummer", es: "Número de pieza", zh: "料号" },
  revision_number: { en: "Revision", de: "Revision", es: "Revisión", zh: "版本" },
  batch_number: { en: "Batch", de: "Charge", es: "Lote", zh: "批次" },
  operated_by: { en: "Operator", de: "Bediener", es: "Operador", zh: "操作员" },
};

export function identityInput(key: string, label: LocalText, field: IdentityField, required: boolean): Component {
  return { ...field, key, type: "text_input", label: field.label ?? label, required, is_input: true };
}

function forSlot(input: Component, slot: Slot): Component {
  if (typeof input.default_value !== "string") return input;
  const fill = (token: string) => (token === "{slot}" ? slot.key : slot.name);
  return { ...input, default_value: input.default_value.replace(/\{slot(_name)?\}/g, fill) };
}

export function identityForm({ unit, operated_by, execution }: IdentifiedProcedure, slot?: Slot): Component[] {
  const standard = (key: keyof typeof LABELS, field: IdentityField | undefined, required = false) =>
    field ? [identityInput(key, LABELS[key], field, required)] : [];
  const metadata = Object.entries(unit.metadata).sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  const inputs = [
    ...standard("serial_number", unit.serial_number, true),
    ...standard("part_number", unit.part_number, true),
    ...standard("revision_number", unit.revision_number),
    ...standard("batch_number", unit.batch_number),
    ...unit.sub_units.map((sub) => identityInput(`sub_unit:${sub.key}`, sub.label, sub.serial_number, true)),
    ...metadata.map(([key, field]) => identityInput(`metadata:${key}`, key, field, false)),
    ...standard("operated_by", operated_by),
  ];
  return slot && execution.slots.length > 1 ? inputs.map((input) => forSlot(input, slot)) : inputs;
}

/** False with `auto_identify`, or when every field is locked. */
export function needsIdentityForm(procedure: IdentifiedProcedure): boolean {
  return !procedure.unit.auto_identify && identityForm(procedure).some((input) => !input.locked);
}

function affixes({ prefix, suffix }: Component): [string, string] {
  return [typeof prefix === "string" ? prefix : "", typeof suffix === "string" ? suffix : ""];
}

/** A scanned label, a flag or "run again" gives the whole value, with the prefix and suffix already on it. */
export function typedPart(input: Component, given: unknown): unknown {
  const whole = asText(given);
  const [prefix, suffix] = affixes(input);
  if (typeof whole !== "string" || prefix + suffix === "") return given;
  const value = whole.trim();
  if (!value.startsWith(prefix) || !value.endsWith(suffix)) return given;
  const inner = value.slice(prefix.length, value.length - suffix.length);
  return inner && !validateAnswer(input, inner).problem ? inner : given;
}

/** A scanner or a station may supply these even where the form does not ask for them. */
const ALWAYS_ACCEPTED = ["revision_number", "batch_number", "operated_by"] as const;

/** Defaults fill the gaps. A serial or part number that is still missing is `UNKNOWN`, and also a problem. */
export function identityFromAnswers(
  procedure: IdentifiedProcedure,
  given: Record<string, unknown>,
  slot?: Slot,
): { identity: Identity; problems: AnswerProblem[] } {
  const form = identityForm(procedure, slot);
  const unasked = ALWAYS_ACCEPTED.filter((key) => !form.some((input) => input.key === key));
  const inputs = [...form, ...unasked.map((key) => identityInput(key, key, {}, false))];
  const typed = inputs.map((input) => [input.key, typedPart(input, own(given, input.key))]);
  const { values, problems } = validateAnswers(inputs, { ...given, ...Object.fromEntries(typed) });
  const stored = new Map(
    inputs
      .filter(({ key }) => key in values)
      .map((input) => [input.key, affixes(input).join(String(values[input.key]))]),
  );
  const under = (prefix: string) =>
    Object.fromEntries(
      [...stored].filter(([key]) => key.startsWith(prefix)).map(([key, value]) => [key.slice(prefix.length), value]),
    );
  const identity = {
    serial_number: stored.get("serial_number") ?? UNKNOWN,
    part_number: stored.get("part_number") ?? UNKNOWN,
    revision_number: stored.get("revision_number"),
    batch_number: stored.get("batch_number"),
    sub_units: under("sub_unit:"),
    metadata: under("metadata:"),
    operated_by: stored.get("operated_by"),
  };
  return { identity, problems };
}
