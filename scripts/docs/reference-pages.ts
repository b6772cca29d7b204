import type { Command } from "../../cli/command.ts";
import { isTool } from "../../cli/mcp/tool-name.ts";
import { helpOf, parametersOf } from "../../cli/parameters.ts";
import { loadCommands } from "../../cli/table.ts";
import type { CodeList } from "../../core/errors/code-list.ts";
import { CODES_BY_AREA } from "../../core/errors/codes.ts";

const GENERATED = "<!-- Made from the source by `npm run docs`. -->";

function markdownTable(headings: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replace(/[|*<]/g, "\\$&")).join(" | ")} |`;
  return [line(headings), `|${"---|".repeat(headings.length)}`, ...rows.map(line)].join("\n");
}

function codeTable(codes: CodeList): string {
  const rows = Object.entries(codes).map(([code, { status, meaning }]) => [
    `\`${code}\``,
    String(status ?? ""),
    meaning,
  ]);
  return markdownTable(["Code", "HTTP", "Meaning"], rows);
}

function errorsPage(): string[] {
  return [
    "# Errors",
    "Every error has a stable `code` and a `message`. Where they apply it also has a `suggestion`, the `argument` or\n" +
      "`position` (file, line, column) at fault, the `constraint` that was broken, and `problems` when several were found.",
    "The terminal prints an error with no stack trace; `JIGLINE_DEBUG=1` adds one. `--json` and MCP carry the same\n" +
      "fields. REST keeps TofuPilot's `code` and puts this one in `error_code`. A command exits with 2 for a code whose\n" +
      "HTTP status is below 500, with 130 for `cancelled`, and otherwise with 1.",
    ...Object.entries(CODES_BY_AREA).flatMap(([area, codes]) => [`## ${area}`, codeTable(codes)]),
  ];
}

function commandSection(command: Command): string[] {
  const rows = parametersOf(command).map((parameter) => [`\`${parameter.spelling}\``, helpOf(parameter)]);
  return [
    `## ${command.name}`,
    `${command.summary.replace(/\.$/, "")}. Effect: ${command.effect}${isTool(command) ? "" : "; not an MCP tool"}.`,
    `\`\`\`sh\n${command.example}\n\`\`\``,
    ...(rows.length > 0 ? [markdownTable(["Argument", "Meaning"], rows)] : []),
  ];
}

async function commandsPage(): Promise<string[]> {
  return [
    "# Commands",
    "Each also takes `--data DIR`, `--json` and `--help`. [The command line and MCP](command-line.md) has what they share.",
    ...(await loadCommands()).flatMap(commandSection),
  ];
}

/** The pages of docs/ that are written from the source, by file. */
export async function referencePages(): Promise<Record<string, string>> {
  const text = (parts: string[]): string => `${[GENERATED, ...parts].join("\n\n")}\n`;
  return { "docs/errors.md": text(errorsPage()), "docs/commands.md": text(await commandsPage()) };
}
