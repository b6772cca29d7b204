import { z } from "zod";
import type { ErrorFields } from "../../core/errors/error.ts";
import { RUN_OUTCOMES } from "../../core/run/outcomes.ts";
import type { StationRecord } from "../../core/run/record.ts";
import type { UploadSummary } from "../../station-agent/link/upload-now.ts";

const filled = z.string().trim().min(1);
const port = z.int().min(0).max(65_535);

export const runInput = z.object({
  path: z.string().default(".").describe("The procedure's folder or YAML file"),
  serial: filled.optional().describe("The unit's serial number; {n} is its number under --count, {slot} its slot"),
  part: filled.optional().describe("The unit's part number"),
  revision: filled.optional().describe("The unit's revision"),
  batch: filled.optional().describe("The unit's batch"),
  operator: filled.optional().describe("Who runs the test"),
  param: z.array(z.string()).default([]).describe("A parameter, as KEY=VALUE"),
  tags: filled.optional().describe('Run only the main phases that match, such as "rf and not slow"'),
  plug_tags: filled.optional().describe("Pick among plugs that share a key, such as simulator; commas part several"),
  ui: z
    .enum(["terminal", "browser"])
    .optional()
    .describe("Where the operator answers; default: terminal, or browser with --watch"),
  kiosk: z.boolean().default(false).describe("The same as --ui browser"),
  no_tui: z.boolean().default(false).describe("Print plain lines in place of the live terminal view"),
  port: port.optional().describe("The port of --ui browser"),
  ui_values: filled.optional().describe("A file of answers: {phase_key: {component_key: value}}"),
  ui_timeout: z.number().positive().optional().describe("Seconds that a prompt may wait before its phase is ERROR"),
  count: z.int().min(1).default(1).describe("Test this many units in turn"),
  record: filled.optional().describe("Write the records to this JSON file"),
  junit: filled.optional().describe("Write a JUnit XML report to this file"),
  html: filled.optional().describe("Write a printable HTML report to this file"),
  upload: z.boolean().default(false).describe("Send the runs to the server"),
  profile: filled.optional().describe("The saved login that --upload uses; also JIGLINE_PROFILE"),
  watch: z.boolean().default(false).describe("Run again at each save, with the operator screen open"),
  debug: z.boolean().default(false).describe("Let a debugger attach to phases and plugs, with timeouts off"),
  debug_port: port.optional().describe("The first port of --debug"),
  debug_wait: z.boolean().default(false).describe("As --debug, and each process waits until a debugger has attached"),
});
export type RunInput = z.output<typeof runInput>;

export const runOutput = z.object({
  outcome: z.enum(RUN_OUTCOMES).describe("The worst of all units"),
  exit_code: z.int(),
  counts: z.partialRecord(z.enum(RUN_OUTCOMES), z.int()).describe("Runs by outcome"),
  records: z
    .array(z.unknown() as z.ZodType<StationRecord>)
    .describe("One for each slot and unit, as --record writes them. Only over MCP."),
  journal: z.string().optional().describe("The last unit's journal, for replay"),
  upload: (z.unknown() as z.ZodType<UploadSummary>).optional().describe("How --upload went"),
  error: (z.unknown() as z.ZodType<ErrorFields>).optional().describe("Why the call was refused"),
});
export type RunOutput = z.output<typeof runOutput>;

export function usesBrowser({ ui, kiosk }: RunInput): boolean {
  return ui === "browser" || kiosk;
}
