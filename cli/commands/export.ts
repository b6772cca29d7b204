import { z } from "zod";
import { countOf, formatBytes } from "../../core/display/format-number.ts";
import { defineCommand } from "../command.ts";
import { targetFile } from "../output/target-file.ts";

const exportOutbox = defineCommand({
  name: "export",
  summary: "Pack this station's undelivered runs and their attachments into one file, for `jigline import` elsewhere",
  example: "jigline export /media/usb/",
  effect: "local",
  input: z.object({
    file: z.string().min(1).optional().describe("The file to write, or a folder for it. Default: here"),
    all: z.boolean().default(false).describe("Also pack the runs that were delivered, or run without --upload"),
    receipt: z.string().min(1).optional().describe("First take out of the outbox what this receipt of an import lists"),
  }),
  positionals: ["file"],
  output: z.object({
    file: z.string(),
    bytes: z.number(),
    runs: z.int(),
    attachments: z.int(),
    sha256: z.string(),
    problems: z.array(z.string()).describe("What could not be packed"),
  }),
  async run({ file, all, receipt }, io) {
    const { Journal } = await import("../../station-agent/journal/journal.ts");
    const packs = await import("../../station-agent/outbox/write-pack.ts");
    const { assertWritable } = await import("../run/record-file.ts");
    const journal = new Journal(io.dataFolder);
    const target = targetFile(file, "outbox", "binpack");
    assertWritable(target, "FILE");
    if (receipt)
      io.say(`The receipt took ${countOf(await packs.acceptReceipt(journal, receipt), "start")} out of the outbox.`);
    const ids = all ? await journal.all() : await packs.undeliveredExecutions(journal);
    return packs.writePack(journal, ids, target, io.progress);
  },
  print({ file, bytes, runs, attachments, problems }) {
    const next =
      runs > 0
        ? `Where the server can be reached, run: jigline import ${file}`
        : "Nothing was waiting. --all packs every run that is kept here.";
    return [
      `Wrote ${file}: ${countOf(runs, "run")}, ${countOf(attachments, "attachment")}, ${formatBytes(bytes)}.`,
      ...problems,
      next,
    ].join("\n");
  },
  exitCode: ({ problems }) => (problems.length > 0 ? 1 : 0),
});

export const commands = [exportOutbox];
