import { z } from "zod";
import { countOf, formatBytes } from "../../core/display/format-number.ts";
import { type CommandIo, defineCommand } from "../command.ts";
import { targetFile } from "../output/target-file.ts";

async function databaseOf({ dataFolder, signal }: CommandIo) {
  const { optionsFromEnvironment } = await import("../../server/environment.ts");
  return { ...optionsFromEnvironment(), dataFolder, signal };
}

const backup = defineCommand({
  name: "backup",
  summary:
    "Write the whole install to one file. Run it with the server's data folder or DATABASE_URL, while it is up or not.",
  example: "jigline backup /mnt/backups/",
  effect: "production",
  input: z.object({
    file: z.string().min(1).optional().describe("The file to write, or a folder for it. Default: here"),
  }),
  positionals: ["file"],
  output: z.object({ file: z.string(), bytes: z.number(), tables: z.int(), rows: z.number() }),
  async run({ file }, io) {
    const { backUp } = await import("../../server/backup/backup.ts");
    return backUp(await databaseOf(io), targetFile(file, "jigline", "backup"), io.progress);
  },
  print: ({ file, bytes, rows }) =>
    `Wrote ${file}: ${countOf(rows, "row")}, ${formatBytes(bytes)}.\nIt holds the server's keys, so keep it as you would a password.`,
});

const restore = defineCommand({
  name: "restore",
  summary: "Fill an empty data folder or database from a backup of this or an earlier release",
  example: "jigline restore jigline-20260131-020000.backup --data /var/lib/jigline",
  effect: "production",
  input: z.object({
    file: z.string().min(1).describe("A file from `jigline backup`"),
    check: z.boolean().default(false).describe("Only check that the file is whole and can be restored"),
  }),
  positionals: ["file"],
  output: z.object({
    restored: z.boolean(),
    release: z.string(),
    created_at: z.string(),
    rows: z.number().optional(),
    upgrades: z.array(z.string()).optional().describe("The migrations applied after the rows were in"),
    skipped_tables: z.array(z.string()).optional().describe("Tables in the backup that are not Jigline's"),
  }),
  async run({ file, check }, io) {
    const backups = await import("../../server/backup/restore.ts");
    if (!check) return { restored: true, ...(await backups.restore(await databaseOf(io), file, io.progress)) };
    const { release, created_at } = await backups.verifyBackup(file);
    return { restored: false, release, created_at };
  },
  print({ restored, release, created_at, rows = 0, skipped_tables = [] }) {
    const source = `${created_at} (release ${release})`;
    if (!restored) return `The backup of ${source} is whole, and this release can restore it.`;
    const skipped = skipped_tables.map((name) => `The table ${name} is not Jigline's, and was left out.`);
    return [
      `Restored ${countOf(rows, "row")} from the backup of ${source}.`,
      ...skipped,
      "Start it with jigline serve.",
    ].join("\n");
  },
});

export const commands = [backup, restore];
