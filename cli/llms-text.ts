import type { Command } from "./command.ts";
import { type FixedFlag, GLOBAL_FLAGS, ROOT_FLAGS } from "./global-flags.ts";
import { isTool, toolName } from "./mcp/tool-name.ts";
import { helpOf, type Parameter, parametersOf } from "./parameters.ts";

function parameterLine(parameter: Parameter): string {
  const kind = parameter.repeats ? `list of ${parameter.type}` : parameter.type;
  const optional = parameter.positional && !parameter.required ? ", optional" : "";
  return `- \`${parameter.spelling}\` (${kind}${optional}): ${helpOf(parameter)}`;
}

function flagLine({ spelling, value, description }: FixedFlag): string {
  return `- \`${`${spelling} ${value}`.trim()}\`: ${description}`;
}

function entry(command: Command): string {
  const tool = isTool(command) ? `MCP tool \`${toolName(command)}\`` : "not an MCP tool";
  const parts = [
    `### jigline ${command.name}`,
    `${command.summary.replace(/\.$/, "")}. Effect: ${command.effect}; ${tool}.`,
    parametersOf(command).map(parameterLine).join("\n"),
    `Example: \`${command.example}\``,
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function llmsText(commands: Command[]): string {
  const parts = [
    "# Jigline",
    "> An open, self-hosted test platform for factories. A procedure is a folder with a procedure.yaml and phases in " +
      "TypeScript or Python. Stations run it against instruments, and a server keeps every measurement.",
    "Exit codes: 0 success or PASS; 1 failure, FAIL, ERROR or TIMEOUT; 2 the call or the procedure was refused; " +
      "130 aborted. An error has `code` and `message`, and where they apply `suggestion`, `argument`, `position` " +
      "and `constraint`. An MCP argument is its flag's name in snake_case.",
    "## Flags of every command",
    GLOBAL_FLAGS.map(flagLine).join("\n"),
    "## In place of a command",
    ROOT_FLAGS.map(flagLine).join("\n"),
    "## Commands",
    ...commands.map(entry),
  ];
  return `${parts.join("\n\n")}\n`;
}
