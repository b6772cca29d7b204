import path from "node:path";
import { z } from "zod";
import { exportFormat } from "../../core/api/exports.ts";
import { formatBytes } from "../../core/display/format-number.ts";
import { targetFile } from "../output/target-file.ts";
import { runFiltersOf, runSelection } from "../server/run-selection.ts";
import { defineServerCommand } from "../server/server-command.ts";

export const exportRuns = defineServerCommand({
  name: "runs export",
  summary: "Save the matching runs as CSV (a row a measurement) or JSON Lines (a line a run)",
  example: 'jigline runs export march.csv --procedure "Power board" --since 2026-03-01',
  effect: "local",
  input: runSelection.extend({
    file: z.string().min(1).optional().describe("The file to write, or a folder for it. Default: here"),
    format: exportFormat.unwrap().optional().describe("Default: by the file's name, or else csv"),
  }),
  positionals: ["file"],
  output: z.object({ file: z.string(), bytes: z.number() }),
  async run({ file: given, format: asked, ...selection }, { client }) {
    const { replaceFileFrom } = await import("../../procedure/files/replace-from-stream.ts");
    const format = asked ?? (path.extname(given ?? "") === ".jsonl" ? "jsonl" : "csv");
    const file = targetFile(given, "runs", format);
    const { body } = await client.runs.export({ ...(await runFiltersOf(client, selection)), format });
    return { file, bytes: await replaceFileFrom(file, body as unknown as AsyncIterable<Uint8Array>) };
  },
  print: ({ file, bytes }) => `Wrote ${file}: ${formatBytes(bytes)}.`,
});
