import { z } from "zod";
import { timestamp } from "../../core/api/fields.ts";
import type { Operation } from "../../core/api/operation.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { storableText } from "../database/storable.ts";
import { parseJson } from "./json.ts";

/** The type inside any optional, nullable and default. */
function innerOf(schema: z.core.$ZodType): z.core.$ZodType {
  const { def } = schema._zod;
  if (schema instanceof z.ZodPipe) return innerOf(schema.in);
  return "innerType" in def ? innerOf(def.innerType as z.core.$ZodType) : schema;
}

/** Text that does not fit is left as it is, for validation to refuse. */
function fromText(schema: z.core.$ZodType, text: string, key: string): unknown {
  // The `+` of an offset arrives as a space unless it was escaped.
  if (innerOf(schema) === timestamp) return text.replace(/ (?=\d\d:\d\d$)/, "+");
  switch (innerOf(schema)._zod.def.type) {
    case "number":
      return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
    case "boolean":
      return /^(true|1)$/i.test(text) || (/^(false|0)$/i.test(text) ? false : text);
    case "object":
    case "record":
      return parseJson(text, key);
    default:
      return storableText(text);
  }
}

/** Turns a query string into the types that an operation's input has. An empty value counts as absent. */
export function inputFromQuery({ input }: Pick<Operation, "input">, query: URLSearchParams): Record<string, unknown> {
  const fields: Record<string, unknown> = {};
  for (const [key, schema] of Object.entries(input.shape)) {
    // Passing over it would answer with rows that the caller meant to leave out.
    if ([...query.keys()].some((name) => name.startsWith(`${key}[`) && name !== `${key}[]`)) {
      throw new JiglineError("invalid_argument", `${key} must be JSON or a repeated key, with no brackets.`, {
        argument: key,
      });
    }
    const texts = [...query.getAll(key), ...query.getAll(`${key}[]`)].filter((text) => text !== "");
    const [last] = texts.slice(-1);
    if (last === undefined) continue;
    const inner = innerOf(schema);
    fields[key] =
      inner instanceof z.ZodArray
        ? texts.map((text) => fromText(inner.element, text, key))
        : fromText(inner, last, key);
  }
  return fields;
}
