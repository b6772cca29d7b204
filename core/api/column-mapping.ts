// How a spreadsheet's columns become runs. The camelCase keys are those that TofuPilot's clients send.
import { z } from "zod";
import * as field from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { siteSettings } from "./site.ts";

export const LONGEST_HEADING = 1000;
const column = field.text(LONGEST_HEADING);
const fixed = z.object({ value: z.string().max(50_000) });
const source = z.union([z.object({ column }), fixed]);
const time = z.union([
  z.object({ column, timeColumn: column.optional().describe("Where the time of day stands apart.") }),
  fixed,
]);
export type CellSource = z.output<typeof time>;

const fields = z.object({
  serial_number: source,
  started_at: time,
  ended_at: time.optional(),
  outcome: z
    .union([
      z.object({ column, valueMap: z.record(z.string(), field.runOutcome).optional() }),
      z.object({ value: field.runOutcome }),
    ])
    .optional()
    .describe("Without it, the measurements decide."),
  part_number: source.optional(),
  revision_number: source.optional(),
  batch_number: source.optional(),
  operated_by: source.optional(),
  docstring: source.optional(),
});

const wideColumn = z.object({
  column,
  name: field.text(1000).optional(),
  units: z.string().max(200).optional(),
  lowerLimit: z.number().optional(),
  upperLimit: z.number().optional(),
  phase: field.text(1000).optional(),
});
export type WideColumn = z.output<typeof wideColumn>;

const wide = z.object({ layout: z.literal("wide").default("wide"), columns: z.array(wideColumn).max(5000) });
const long = z.object({
  layout: z.literal("long").default("long"),
  nameColumn: column,
  valueColumn: column,
  unitsColumn: column.optional(),
  lowerColumn: column.optional(),
  upperColumn: column.optional(),
  outcomeColumn: column.optional(),
  phaseColumn: column.optional(),
});
export type LongLayout = z.output<typeof long>;
const none = z.strictObject({ layout: z.literal("none").default("none") });

const metadata = z
  .array(z.object({ key: z.string(), column: column.optional(), value: z.string().optional() }))
  .max(LIMITS.metadataKeys);

/** What a file cannot say of itself. Each is asked for only where the file could be read in two ways. */
export const readingOptions = z.object({
  timeZone: siteSettings.shape.time_zone.optional().describe("Of times with no offset. Default: the site's."),
  dateOrder: z.enum(["DMY", "MDY", "YMD"]).optional().describe("How to read a date such as 01/02/2026"),
  decimalMark: z.enum([".", ","]).optional().describe("How to read a number such as 1,234"),
  encoding: field.text(40).optional().describe("The code page of a file that is not Unicode, such as windows-1250"),
  sheet: field.text(100).optional().describe("The sheet of a workbook"),
});
export type ReadingOptions = z.output<typeof readingOptions>;

export const columnMapping = readingOptions.extend({
  fields,
  measurements: z
    .union([wide, long, none], {
      error: "Expected columns (wide), nameColumn and valueColumn (long), or the layout none.",
    })
    .default({ layout: "none" }),
  phases: z
    .object({
      nameColumn: column,
      outcomeColumn: column.optional(),
      startedColumn: column.optional(),
      endedColumn: column.optional(),
      valueMap: z.record(z.string(), field.phaseOutcome).optional(),
    })
    .optional(),
  runKeyColumns: z.array(column).min(1).max(20).optional().describe("Rows of a unit that agree in these are one run."),
  subUnitColumns: z.array(column).max(1000).optional(),
  metadata: metadata.optional(),
  unitMetadata: metadata.optional(),
});
export type ColumnMapping = z.output<typeof columnMapping>;

/** A mapping that may still lack what it needs, as a guess from a file's header does. */
export const draftMapping = columnMapping.extend({ fields: fields.partial() });
export type DraftMapping = z.output<typeof draftMapping>;
