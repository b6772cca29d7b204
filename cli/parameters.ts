import { z } from "zod";
import { JiglineError } from "../core/errors/error.ts";
import type { Command } from "./command.ts";

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** One key of a command's input, as flags, help, completions and llms.txt all see it. */
export interface Parameter {
  key: string;
  /** `--plug-tags`, or `PATH` for a positional. */
  spelling: string;
  positional: boolean;
  type: "string" | "number" | "boolean" | "json";
  repeats: boolean;
  required: boolean;
  description: string;
  choices: string[];
  defaultValue: unknown;
}

export function inputJsonSchema(command: Command): JsonSchema {
  return z.toJSONSchema(command.input, { io: "input", unrepresentable: "any" });
}

function asSchema(schema: unknown): JsonSchema {
  const found = (typeof schema === "object" && schema !== null ? schema : {}) as JsonSchema;
  return found.anyOf?.[0] ? { ...found, ...found.anyOf[0] } : found;
}

function typeOf({ type }: JsonSchema): Parameter["type"] {
  if (type === "integer" || type === "number") return "number";
  if (type === "object" || type === "array") return "json";
  return type === "boolean" ? "boolean" : "string";
}

export function parametersOf(command: Command): Parameter[] {
  const { properties = {}, required = [] } = inputJsonSchema(command);
  const positionals = command.positionals ?? [];
  const keys = new Set([...positionals, ...Object.keys(properties)]);
  return [...keys].map((key) => {
    const property = asSchema(properties[key]);
    const repeats = property.type === "array";
    const value = repeats ? asSchema(property.items) : property;
    const positional = positionals.includes(key);
    const negated = property.default === true ? "no-" : "";
    return {
      key,
      spelling: positional ? key.toUpperCase() : `--${negated}${key.replaceAll("_", "-")}`,
      positional,
      type: typeOf(value),
      repeats,
      required: required.includes(key),
      description: property.description ?? "",
      choices: value.enum?.map(String) ?? [],
      defaultValue: property.default,
    };
  });
}

/** The description with the choices and the default. */
export function helpOf({ description, choices, defaultValue, type, repeats, required, positional }: Parameter): string {
  const shownDefault = type !== "boolean" && defaultValue !== undefined && String(defaultValue) !== "";
  const notes = [
    required && !positional && "required",
    choices.length > 0 && choices.join(", "),
    shownDefault && type !== "json" && `default: ${defaultValue}`,
    repeats && !positional && "may repeat",
  ].filter(Boolean);
  return notes.length > 0 ? `${description} (${notes.join("; ")})`.trim() : description;
}

/** Text that is no number is passed on as it is, for the command's schema to refuse by name. */
export function valueFromText({ type, spelling }: Parameter, text: string): unknown {
  if (type === "number") return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
  if (type !== "json") return text;
  try {
    return JSON.parse(text);
  } catch {
    throw new JiglineError("invalid_argument", `${spelling} is not valid JSON.`, {
      argument: spelling,
      constraint: "JSON",
      suggestion: `Put it in single quotes for the shell: ${spelling} '{"key": 1}'`,
    });
  }
}
