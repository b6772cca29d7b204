import path from "node:path";
import { z } from "zod";
import { defineCommand } from "../command.ts";
import { inert } from "../output/paint.ts";

function forShell(folder: string): string {
  const relative = path.relative(process.cwd(), folder) || ".";
  return /^[\w./\\-]+$/.test(relative) ? relative : `'${relative.replaceAll("'", "'\\''")}'`;
}

const init = defineCommand({
  name: "init",
  summary: "Make a new procedure that passes at once on a simulator",
  example: "jigline init my-test --language python",
  effect: "local",
  input: z.object({
    name: z.string().trim().min(1).describe("The folder to make; its last part names the procedure"),
    language: z.enum(["typescript", "python"]).default("typescript").describe("The language of its phases"),
  }),
  positionals: ["name"],
  output: z.object({ folder: z.string(), files: z.array(z.string()) }),
  async run({ name, language }) {
    const { scaffoldProcedure } = await import("../../procedure/scaffold.ts");
    const folder = path.resolve(name);
    return { folder, files: await scaffoldProcedure(folder, language) };
  },
  print: ({ folder, files }) =>
    inert(
      `Made ${folder}:\n${files.map((file) => `  ${file}\n`).join("")}\nRun it with: jigline run ${forShell(folder)}`,
    ),
});

export const commands = [init];
