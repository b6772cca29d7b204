import { packagePath } from "../procedure/package-path.ts";
import { resolveDataFolder } from "./data-folder.ts";
import { llmsText } from "./llms-text.ts";
import { buildProgram } from "./program.ts";
import { loadCommands } from "./table.ts";

interface RootFlags {
  data?: string;
  llmsTxt?: boolean;
  mcpInstall?: boolean;
  allowHardware?: boolean;
  allowProduction?: boolean;
}

/** Full paths, because an MCP host starts its servers with neither the user's PATH nor their working folder. */
function hostEntry({ data, allowHardware, allowProduction }: RootFlags): object {
  const args = [
    packagePath("bin", "jigline.js"),
    "--mcp",
    ...(data ? ["--data", resolveDataFolder(data)] : []),
    ...(allowHardware ? ["--allow-hardware"] : []),
    ...(allowProduction ? ["--allow-production"] : []),
  ];
  return { mcpServers: { jigline: { command: process.execPath, args } } };
}

/** `--mcp`, `--mcp-install` and `--llms-txt`. */
export async function runForAgents(args: string[]): Promise<void> {
  const flags = buildProgram([], () => {})
    .parse(args, { from: "user" })
    .opts<RootFlags>();
  if (flags.mcpInstall) {
    process.stdout.write(`${JSON.stringify(hostEntry(flags), null, 2)}\n`);
  } else if (flags.llmsTxt) {
    process.stdout.write(llmsText(await loadCommands()));
  } else {
    const { serveMcp } = await import("./mcp/serve.ts");
    const allowed = { hardware: flags.allowHardware ?? false, production: flags.allowProduction ?? false };
    await serveMcp(await loadCommands(), { dataFolder: resolveDataFolder(flags.data), allowed });
  }
}
