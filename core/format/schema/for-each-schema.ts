import { z } from "zod";
import { anyValue, exactText, integer, oneOf, text } from "../scalar-schemas.ts";
import { codeKeys } from "./measurement-schema.ts";

export const COLUMN_TYPES = ["number", "integer", "boolean", "text", "string"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

const fileKeys = {
  file: text(1000, 1).optional().describe("A CSV, JSON or YAML file of rows."),
  types: z
    .record(z.string(), oneOf(COLUMN_TYPES))
    .optional()
    .describe("Types by column. CSV cells are otherwise text."),
  encoding: text(40, 1).optional().describe("The file's code page, such as windows-1250, where it is not Unicode."),
  delimiter: exactText(1).optional().describe("The CSV separator, where it cannot be told from the file."),
  decimal: oneOf([".", ","]).optional().describe("The CSV decimal mark, where it cannot be told from the file."),
};

const list = z.array(anyValue);
const items = z.union([list, z.strictObject({ ...fileKeys, file: text(1000, 1) })]);
export type WrittenItems = z.output<typeof items>;

const selection = z
  .strictObject({
    of: items.describe("The items: a list, or {file}."),
    r: integer(1, 100).optional().describe("Items in each row. Default: all."),
  })
  .optional();

const sourceSchema = z.strictObject({
  ...fileKeys,
  product: z.record(z.string(), items).optional().describe("A row for each way to take one item from every list."),
  permutations: selection.describe("A row for each ordering of r items."),
  combinations: selection.describe("A row for each choice of r items."),
  combinations_with_replacement: selection.describe("A row for each choice of r items, with repeats."),
  ...codeKeys,
});
export type WrittenSource = z.output<typeof sourceSchema>;

export const forEachSchema = z
  .union([list, sourceSchema])
  .describe("One phase a row. {column} fills in names, keys and limits.");
