import { z } from "zod";
import { readingOptions } from "../../core/api/column-mapping.ts";
import { importOperations, importReport, importState } from "../../core/api/imports.ts";

const { timeZone, dateOrder, decimalMark, encoding, sheet } = readingOptions.shape;

export const importInput = z.object({
  files: z.array(z.string().min(1)).min(1).describe("Files, or folders to search for them"),
  procedure: z.string().optional().describe("The procedure's name or id. A spreadsheet needs it"),
  mapping: z
    .string()
    .optional()
    .describe("A JSON or YAML file with a column mapping, or the name of a saved one. Default: a guess"),
  save_mapping: z.string().optional().describe("Save the mapping that is used under this name"),
  preview: z.boolean().default(false).describe("Show what would be stored, and store no run"),
  time_zone: timeZone,
  date_order: dateOrder,
  decimal_mark: decimalMark,
  encoding,
  sheet,
  announce: z.boolean().default(false).describe("Fire webhooks and alerts. A station's outbox always does"),
});
export type ImportInput = z.output<typeof importInput>;

const fileReport = importReport.extend({
  file: z.string(),
  state: z.enum([...importState.options, "previewed"]),
  preview: importOperations["imports.preview"].output.optional(),
  receipt: z.string().optional().describe("For `jigline export --receipt` on the station"),
});
export type FileReport = z.output<typeof fileReport>;

export const importOutput = z.object({
  files: z.array(fileReport),
  created: z.int(),
  existing: z.int(),
  refused: z.int(),
});
export type ImportOutput = z.output<typeof importOutput>;
