import { importInput, importOutput } from "../import/contract.ts";
import { reportText } from "../import/report-text.ts";
import { defineServerCommand } from "../server/server-command.ts";

const importRuns = defineServerCommand({
  name: "import",
  summary: "Import OpenHTF records, CSV or xlsx files, or a station's outbox. Importing twice changes nothing",
  example: 'jigline import results.xlsx --procedure "Power board" --preview',
  effect: "production",
  input: importInput,
  positionals: ["files"],
  output: importOutput,
  run: async (input, io) => (await import("../import/import-files.ts")).importFiles(input, io),
  print: reportText,
  exitCode: ({ files }) => (files.some(({ error, refused }) => error || refused > 0) ? 1 : 0),
});

export const commands = [importRuns];
