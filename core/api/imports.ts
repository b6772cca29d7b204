import { z } from "zod";
import { columnMapping, draftMapping, readingOptions } from "./column-mapping.ts";
import * as field from "./fields.ts";
import { id, justId, nothing } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ENGINEERS, orStations, READERS } from "./rules.ts";

const importProblem = z.object({
  line: z.int().optional().describe("The line or row of a spreadsheet."),
  serial_number: z.string().optional(),
  message: z.string(),
});
export type ImportProblem = z.output<typeof importProblem>;

export const importReport = z.object({
  total: z.int().default(0).describe("The runs in the file. The next three add up to it by the end."),
  created: z.int().default(0),
  existing: z.int().default(0).describe("Stored before, and left as they were."),
  refused: z.int().default(0),
  problems: z.array(importProblem).default([]).describe("Why each was refused: the first 1,000."),
  warnings: z.array(z.string()).default([]),
  run_ids: z.array(id).default([]).describe("Of those created or existing: the first 1,000."),
  error: z.string().optional().describe("Why the file as a whole was refused."),
});
export type ImportReport = z.output<typeof importReport>;

export const importState = z.enum(["queued", "running", "done", "partial", "failed"]);

const fileImport = importReport.extend({
  id,
  file_name: z.string(),
  importer: z.string().describe("OPENHTF, TABULAR or JIGLINE. Empty until the file has been read."),
  state: importState.describe("`partial`: some of its runs were refused."),
  created_at: z.string(),
});
export type FileImport = z.output<typeof fileImport>;

export const importRequest = z.object({
  upload_id: id,
  procedure_id: id.optional().describe("A spreadsheet needs it. For other files it overrides what they name."),
  mapping: draftMapping.optional().describe("For a spreadsheet. Default: a guess from its header."),
  template_id: id.optional().describe("A saved mapping."),
  reading: readingOptions.optional().describe("Overrides the mapping's own."),
  announce: z.boolean().default(false).describe("Whether the runs fire webhooks and alerts, as live ones do."),
});
export type ImportRequest = z.output<typeof importRequest>;

const importPreview = z.object({
  importer: z.string(),
  table: z
    .object({
      header: z.array(z.string()),
      rows: z.array(z.array(z.string())).describe("The first few."),
      sheets: z.array(z.string()),
      mapping: draftMapping.describe("The one given, or else the guess."),
    })
    .optional(),
  total: z.int(),
  refused: z.int(),
  runs: z
    .array(
      z.object({
        serial_number: z.string(),
        outcome: field.runOutcome,
        started_at: z.string(),
        measurements: z.array(
          z.object({ name: z.string(), value: z.string(), limits: z.string(), outcome: field.checkOutcome }),
        ),
      }),
    )
    .describe("The first few, as they would be stored."),
  problems: z.array(importProblem),
  warnings: z.array(z.string()),
  error: z.string().optional().describe("What keeps the mapping from being applied."),
});
export type ImportPreview = z.output<typeof importPreview>;

const template = field.named.extend({ mapping: columnMapping, created_at: z.string() });
export type ImportTemplate = z.output<typeof template>;

const importer = field.text(40).describe("Only OPENHTF. Any other is refused by name.");

export const importOperations = {
  "imports.structured": defineOperation({
    method: "POST",
    path: "/v2/imports/structured",
    summary: "Import uploaded OpenHTF records, and wait for the result of each.",
    allow: orStations(ENGINEERS),
    input: z.object({
      items: z
        .array(z.object({ upload_id: id, importer }))
        .min(1)
        .max(1000),
      procedure_id: id.optional(),
    }),
    output: z.object({
      results: z.array(
        z.object({
          upload_id: id,
          success: z.boolean(),
          id: id.optional(),
          ids: z.array(id).optional(),
          error: z.string().optional(),
          warnings: z.array(z.string()).optional(),
        }),
      ),
    }),
  }),
  "imports.tabular": defineOperation({
    method: "POST",
    path: "/v2/imports/tabular",
    summary: "Import an uploaded CSV or xlsx file with a mapping or a saved one, and wait for the result.",
    allow: orStations(ENGINEERS),
    input: z.object({ upload_id: id, procedure_id: id, mapping: columnMapping.optional(), template_id: id.optional() }),
    output: importReport
      .omit({ run_ids: true, error: true })
      .extend({ id: id.describe("Of the first run."), ids: z.array(id), file_import_id: id }),
  }),
  "v1.import": defineOperation({
    method: "POST",
    path: "/v1/import",
    summary: "Store the run in an uploaded OpenHTF record, as a live one.",
    allow: orStations(ENGINEERS),
    input: z.object({ upload_id: id, importer: importer.default("OPENHTF") }),
    output: z.object({ id, url: z.string(), message: z.string(), warnings: z.array(z.string()) }),
  }),
  "imports.preview": defineOperation({
    method: "POST",
    path: "/v2/imports/preview",
    summary: "Show what importing an upload would store, and store nothing.",
    allow: ENGINEERS,
    input: importRequest,
    output: importPreview,
  }),
  "imports.start": defineOperation({
    method: "POST",
    path: "/v2/imports",
    summary: "Import an upload in the background, whatever its format. Get the import to follow it.",
    allow: ENGINEERS,
    input: importRequest,
    output: justId,
  }),
  "imports.get": defineOperation({
    method: "GET",
    path: "/v2/imports/{id}",
    summary: "Get an import's progress and report.",
    allow: READERS,
    input: justId,
    output: fileImport,
  }),
  "imports.list": defineOperation({
    method: "GET",
    path: "/v2/imports",
    summary: "List imports, latest first.",
    allow: READERS,
    input: z.object({ states: field.anyOf(importState), search_query: field.searchQuery, ...field.paging }),
    output: field.pageOf(fileImport.omit({ problems: true, warnings: true, run_ids: true })),
  }),
  "imports.list_templates": defineOperation({
    method: "GET",
    path: "/v2/imports/templates",
    summary: "List the saved mappings.",
    allow: READERS,
    input: nothing,
    output: z.object({ data: z.array(template) }),
  }),
  "imports.save_template": defineOperation({
    method: "POST",
    path: "/v2/imports/templates",
    summary: "Save a mapping, in place of any of the same name.",
    allow: ENGINEERS,
    input: z.object({ name: field.text(100), mapping: columnMapping }),
    output: justId,
  }),
  "imports.delete_template": defineOperation({
    method: "DELETE",
    path: "/v2/imports/templates/{id}",
    summary: "Delete a saved mapping.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
};
