/** YAML and JSON files that people write: procedures, rows, settings and answers. */
import { z } from "zod";
import type { ErrorFields } from "../../core/errors/error.ts";
import { parseLeniently } from "../../core/format/parse-leniently.ts";
import { Problems, refusal } from "../../core/format/problems.ts";
import { plain } from "../../core/format/spelling.ts";
import { decodeText } from "./decode-text.ts";
import { type ParsedDocument, parseDocument } from "./parse-document.ts";
import { type ReadOptions, readBytes } from "./read-bytes.ts";

export interface DocumentOptions extends ReadOptions {
  encoding?: string;
}

export async function readDocument(
  file: string,
  options: DocumentOptions = {},
): Promise<ParsedDocument & { warning?: ErrorFields }> {
  const { name = file, encoding } = options;
  const howToDeclare = /\.ya?ml$/i.test(file)
    ? 'name its code page on the first line, like "# encoding: windows-1250"'
    : undefined;
  const { text, warning } = await decodeText(readBytes(file, options), { name, encoding, howToDeclare });
  return { ...parseDocument(text, name), warning };
}

async function readChecked<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
  options?: DocumentOptions,
): Promise<z.output<Schema>> {
  const document = await readDocument(file, options);
  const problems = new Problems();
  const value = parseLeniently(schema, document.value ?? {}, [], problems);
  if (problems.errors.length > 0) throw refusal("invalid_file", problems.errors.map(document.place));
  return value as z.output<Schema>;
}

/** Reads a file against a schema, and refuses it with every problem at its line. An empty file is an empty map. */
export async function readSettings<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
  options?: DocumentOptions,
): Promise<z.output<Schema>> {
  return plain(await readChecked(file, schema, options)) as z.output<Schema>;
}

const answersSchema = z.record(z.string(), z.record(z.string(), z.unknown()));

/** The file of `--ui-values`. Its values are for `validateAnswers`, which takes `1.10` as text or as a number by the input. */
export function readAnswers(file: string): Promise<Record<string, Record<string, unknown>>> {
  return readChecked(file, answersSchema);
}
