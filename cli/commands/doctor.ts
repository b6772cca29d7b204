import { z } from "zod";
import { defineCommand } from "../command.ts";
import { type Finding, findingSchema } from "../doctor/finding.ts";
import { inert, paint } from "../output/paint.ts";
import { profileFlag } from "../server/connection.ts";

const MARKS = { ok: ["green", "✓"], warning: ["yellow", "!"], problem: ["red", "✗"] } as const;
const NAME_WIDTH = 14;

function findingText({ check, status, message, suggestion }: Finding): string {
  const [colour, mark] = MARKS[status];
  const cure = suggestion ? `\n  ${" ".repeat(NAME_WIDTH)}${suggestion}` : "";
  return `${paint(colour, mark)} ${check.padEnd(NAME_WIDTH)}${inert(message + cure)}`;
}

const doctor = defineCommand({
  name: "doctor",
  summary: "Check this machine, its server and its outbox, and say how to mend each",
  example: "jigline doctor",
  effect: "read-only",
  input: z.object({ profile: profileFlag }),
  output: z.object({ ok: z.boolean().describe("No finding is a problem"), findings: z.array(findingSchema) }),
  async run({ profile }, io) {
    const { examine } = await import("../doctor/examine.ts");
    const findings = await examine(io.dataFolder, profile);
    return { ok: findings.every(({ status }) => status !== "problem"), findings };
  },
  print: ({ findings }) => findings.map(findingText).join("\n"),
  exitCode: ({ ok }) => (ok ? 0 : 1),
});

export const commands = [doctor];
