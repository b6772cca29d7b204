import { z } from "zod";
import { RUN_OUTCOMES } from "../../core/run/outcomes.ts";
import type { StationRecord } from "../../core/run/record.ts";
import { type Command, defineCommand } from "../command.ts";

const input = z.object({
  journal: z
    .string()
    .optional()
    .describe("A journal file, a data folder, or the id of a run or an execution. Default: the latest journal"),
  speed: z.number().min(0).optional().describe("1 is the run's own pace and 0 has no waits. Default: 1 in a terminal"),
  no_tui: z.boolean().default(false).describe("Print plain lines in place of the live terminal view"),
  record: z.string().min(1).optional().describe("Write the journal's records to this JSON file"),
});
export type ReplayInput = z.output<typeof input>;

const output = z.object({
  journal: z.string(),
  outcome: z.enum(RUN_OUTCOMES).optional().describe("Absent while the run is still going"),
  recovered: z.boolean().describe("The station stopped before the run had ended"),
  records: z.array(z.unknown() as z.ZodType<StationRecord>),
});
export type ReplayOutput = z.output<typeof output>;

export const commands: Command[] = [
  defineCommand({
    name: "replay",
    summary: "Show a run's journal as the screen showed it",
    example: "jigline replay --speed 4",
    effect: "local",
    input,
    positionals: ["journal"],
    output,
    streams: true,
    run: async (given, io) => (await import("../run/replay-journal.ts")).replayJournal(given, io),
    print: ({ outcome }) => (outcome ? "" : "The run has not ended yet."),
  }),
];
