/** The leaves of every schema for a file that people write. Each takes a `Spelled` scalar in the reading that it needs. */
import { z } from "zod";
import { DURATION_RULE, parseDuration } from "./duration.ts";
import type { Json } from "./json.ts";
import { asText, isSpelled, parseDecimal, plain } from "./spelling.ts";

export const KEY_PATTERN = /^[A-Za-z_][A-Za-z0-9_]*$/;

export function trimmed(value: unknown): unknown {
  const written = asText(value);
  return typeof written === "string" ? written.trim() : written;
}

function asNumber(value: unknown): unknown {
  if (isSpelled(value)) return value.$number ?? value.$text;
  return typeof value === "string" ? (parseDecimal(value) ?? value) : value;
}

const BOOLEAN_WORDS = new Map([
  ...["true", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "no", "off"].map((word) => [word, false] as const),
]);

export function parseBoolean(value: unknown): boolean | undefined {
  return BOOLEAN_WORDS.get(String(trimmed(value)).toLowerCase());
}

export const text = (max: number, min = 0) => z.preprocess(trimmed, z.string().min(min).max(max));

/** Text in which spaces count, such as a pattern. */
export const exactText = (max: number) => z.preprocess(asText, z.string().max(max));

export const identifier = z.preprocess(
  trimmed,
  z.string().max(100).regex(KEY_PATTERN, "must be made of letters, digits and _, and not start with a digit"),
);

export const number = (rule = z.number()) => z.preprocess(asNumber, rule);

export const integer = (min: number, max: number) => number(z.number().int().min(min).max(max));

export const boolean = z.preprocess((value) => parseBoolean(value) ?? plain(value), z.boolean());

export const oneOf = <const Words extends readonly [string, ...string[]]>(words: Words) =>
  z.preprocess(trimmed, z.enum(words));

/** A list, or its one item alone. */
export const listOf = <Item extends z.ZodType>(item: Item, max: number) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item).max(max));

/** Gives milliseconds. */
export const duration = z
  .preprocess(
    (value) => (isSpelled(value) ? (value.$number ?? value.$text) : value),
    z.union([z.number(), z.string()], `must be ${DURATION_RULE}`),
  )
  .transform((written, context) => {
    const milliseconds = parseDuration(written);
    if (milliseconds === undefined) context.addIssue({ code: "custom", message: `must be ${DURATION_RULE}` });
    return milliseconds ?? z.NEVER;
  });

function isFiniteThroughout(value: Json): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value !== "object" || value === null || Object.values(value).every(isFiniteThroughout);
}

/** Any value, with its scalars still open to either reading. */
export const anyValue = z
  .unknown()
  .refine((value) => isFiniteThroughout(plain(value)), "must hold only finite numbers");

export const jsonValue = anyValue.transform(plain);
