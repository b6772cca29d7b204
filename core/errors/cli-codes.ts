import type { CodeList } from "./code-list.ts";

export const CLI_CODES = {
  confirmation_needed: { status: 400, meaning: "A destructive command had no terminal to ask on, and no --yes." },
  not_logged_in: { status: 401, meaning: "The command needs a server, and no profile or key names one." },
  tool_not_allowed: { status: 403, meaning: "The MCP server was started without the flag that allows this call." },
} as const satisfies CodeList;
