import { z } from "zod";
import { isMap } from "../../../core/format/json.ts";
import { definitionError, quote } from "../wire/fault.ts";

export interface FieldInfo {
  type: string;
  typeArgs?: unknown;
}

/** A type as ProtoDef JSON writes it: `"u8"`, `["array", {…}]` or `{ type, typeArgs }`. Its shape is checked on use. */
export type TypeDefinition = string | readonly unknown[] | FieldInfo;

/** `types`, and any number of namespaces that are protocols themselves. */
export interface Protocol {
  types?: Record<string, unknown>;
  [namespace: string]: unknown;
}

export function getFieldInfo(definition: unknown): FieldInfo {
  if (typeof definition === "string") return { type: definition };
  if (Array.isArray(definition) && typeof definition[0] === "string" && definition.length <= 2) {
    return { type: definition[0], typeArgs: definition[1] };
  }
  if (isMap(definition) && typeof definition.type === "string") {
    return { type: definition.type, typeArgs: definition.typeArgs };
  }
  throw definitionError(`${quote(definition)} is not a type.`, 'Write a name such as "u8", or ["name", arguments].');
}

const type = z.unknown().refine((value) => value !== undefined, "a type is required");
const whole = z.int().min(0);
const digits = z.string().regex(/^\d+$/).transform(Number);
const counted = { count: z.union([whole, digits, z.string()]).optional(), countType: type.optional() };
const mask = z.union([whole, z.bigint(), z.string().regex(/^(\d+|0x[0-9a-f]+|0b[01]+)$/i)]);

/** Keys that no type knows are refused: a misspelt `signed` or `encoding` would otherwise give wrong values. */
const options = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.strictObject({ ...shape, description: z.unknown().optional(), comment: z.unknown().optional() });

export const ARGUMENTS = {
  int: options({ size: z.union([whole, digits]).pipe(z.int().min(1).max(16)), signed: z.boolean().default(false) }),
  cstring: options({ encoding: z.string().optional() }).optional(),
  pstring: options({ ...counted, encoding: z.string().optional() }),
  buffer: options({ ...counted, rest: z.boolean().optional() }),
  array: options({ ...counted, type }),
  count: options({ type, countFor: z.string() }),
  container: z.array(options({ name: z.string().optional(), anon: z.boolean().optional(), type })),
  bitfield: z.array(options({ name: z.string(), size: z.int().min(1).max(128), signed: z.boolean().default(false) })),
  bitflags: options({
    type,
    flags: z.union([z.array(z.string()), z.record(z.string(), mask)]),
    big: z.boolean().optional(),
    shift: z.union([z.boolean(), z.number()]).optional(),
  }),
  mapper: options({ type, mappings: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])) }),
  switch: options({
    compareTo: z.string().optional(),
    compareToValue: z.unknown().optional(),
    fields: z.record(z.string(), type),
    default: type.optional(),
  }),
};

export function parseArguments<Schema extends z.ZodType>(
  name: string,
  schema: Schema,
  given: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.slice(0, 3).map(({ path, message }) => [...path, message].join(": "));
  throw definitionError(`The arguments of "${name}" are wrong (${faults.join("; ")}).`);
}

/** Levels of JSON in one definition. */
const DEEPEST = 400;

/** Puts the arguments of a use into the `$name` places of a parameterised type. */
export function substituted(template: unknown, parameter: (name: string) => unknown, depth = 0): unknown {
  if (depth > DEEPEST) throw definitionError(`A type is nested beyond the limit of ${DEEPEST} levels of JSON.`);
  if (typeof template === "string") return template.startsWith("$") ? parameter(template.slice(1)) : template;
  if (Array.isArray(template)) return template.map((item) => substituted(item, parameter, depth + 1));
  if (!isMap(template)) return template;
  const entries = Object.entries(template).map(([key, item]) => [key, substituted(item, parameter, depth + 1)]);
  return Object.fromEntries(entries);
}

export function hasParameters(definition: unknown): boolean {
  let found = false;
  substituted(definition, () => {
    found = true;
  });
  return found;
}
