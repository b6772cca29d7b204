import { z } from "zod";
import { plural } from "../../core/display/plural.ts";
import type { ErrorFields } from "../../core/errors/error.ts";
import { defineCommand } from "../command.ts";
import { problemText } from "../output/error-text.ts";
import { inert, paint } from "../output/paint.ts";

const pathInput = z.string().default(".").describe("The procedure's folder, or its YAML file.");

const warningSchema = z.object({
  code: z.string(),
  message: z.string(),
  suggestion: z.string().optional(),
  argument: z.string().optional(),
  position: z.object({ file: z.string(), line: z.int().optional(), column: z.int().optional() }).optional(),
});

const check = defineCommand({
  name: "check",
  summary: "Load and check a procedure without running its code",
  example: "jigline check examples/power-board",
  effect: "read-only",
  input: z.object({
    path: pathInput,
    strict: z.boolean().default(false).describe("Refuse the procedure if it has warnings."),
  }),
  positionals: ["path"],
  output: z.object({
    name: z.string(),
    version: z.string().optional(),
    phases: z.int(),
    measurements: z.int(),
    plugs: z.int(),
    slots: z.int(),
    warnings: z.array(warningSchema),
  }),
  async run({ path, strict }) {
    const { checkProcedure } = await import("../../procedure/check.ts");
    return checkProcedure(path, { strict });
  },
  print({ name, version, phases, measurements, plugs, slots, warnings }) {
    const counts = [plural(phases, "phase"), plural(measurements, "measurement"), plural(plugs, "plug")];
    if (slots > 1) counts.push(plural(slots, "slot"));
    if (warnings.length > 0) counts.push(plural(warnings.length, "warning"));
    const lines = warnings.map((warning) => `${paint("yellow", "Warning:")} ${problemText(warning as ErrorFields)}`);
    return [
      ...lines,
      `${paint("green", "✓")} ${inert(version ? `${name} ${version}` : name)} is valid: ${counts.join(", ")}.`,
    ].join("\n");
  },
});

const types = defineCommand({
  name: "types",
  summary: "Write a procedure's TypeScript types and the schema for its YAML",
  example: "jigline types examples/power-board",
  effect: "local",
  input: z.object({ path: pathInput }),
  positionals: ["path"],
  output: z.object({ folder: z.string(), files: z.array(z.string()) }),
  async run({ path }) {
    const { loadProcedure } = await import("../../procedure/load.ts");
    const { writeTypes } = await import("../../procedure/types/write-types.ts");
    const loaded = await loadProcedure(path);
    return { folder: loaded.folder, files: writeTypes(loaded) };
  },
  print: ({ folder, files }) =>
    [
      `Wrote in ${inert(folder)}: ${files.join(", ")}`,
      ...(files.includes("tsconfig.json") ? [] : ['Your tsconfig.json needs: "extends": "./.jigline/tsconfig.json"']),
      "For completion in the YAML, start it with: # yaml-language-server: $schema=.jigline/procedure.schema.json",
    ].join("\n"),
});

export const commands = [check, types];
