import { z } from "zod";
import { RUN_OUTCOMES } from "../../core/run/outcomes.ts";
import { type Command, defineCommand } from "../command.ts";

const file = z.string().min(1);

const input = z.object({
  record: file.describe("A file from `jigline run --record`"),
  html: file.optional().describe("Write a printable page to this file. Default: beside the record"),
  junit: file.optional().describe("Write JUnit XML to this file"),
  format: z.enum(["html", "junit", "json"]).optional().describe("Print this report on standard output"),
});
export type ReportInput = z.output<typeof input>;

const output = z.object({
  runs: z.array(z.object({ id: z.string().optional(), serial_number: z.string(), outcome: z.enum(RUN_OUTCOMES) })),
  files: z.array(z.string()).describe("The files written"),
  report: z.string().optional().describe("The report that --format asked for"),
});
export type ReportOutput = z.output<typeof output>;

export const commands: Command[] = [
  defineCommand({
    name: "report",
    summary: "Make an HTML, JUnit XML or JSON report from a run's record",
    example: "jigline report run.json --html run.html --junit run.xml",
    effect: "local",
    input,
    positionals: ["record"],
    output,
    run: async (given, io) => (await import("../run/reports.ts")).reportFromFile(given, io.dataFolder),
    print: ({ files, report }) => report?.trimEnd() ?? files.map((written) => `Wrote ${written}`).join("\n"),
  }),
];
