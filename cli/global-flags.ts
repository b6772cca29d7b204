export interface FixedFlag {
  spelling: string;
  /** The placeholder of its value, or empty for a switch. */
  value: string;
  description: string;
}

/** Every command takes these. */
export const GLOBAL_FLAGS: FixedFlag[] = [
  { spelling: "--data", value: "<dir>", description: "The data folder; also JIGLINE_DATA" },
  { spelling: "--json", value: "", description: "Print JSON, and nothing else, on standard output" },
];

export const YES_FLAG: FixedFlag = { spelling: "--yes", value: "", description: "Do not ask for a confirmation" };

/** These stand in place of a command. */
export const ROOT_FLAGS: FixedFlag[] = [
  { spelling: "--mcp", value: "", description: "Serve the commands as MCP tools on standard input and output" },
  { spelling: "--mcp-install", value: "", description: "Print the entry for an MCP host's settings" },
  { spelling: "--allow-hardware", value: "", description: "With --mcp: let tools drive real instruments" },
  {
    spelling: "--allow-production",
    value: "",
    description: "With --mcp: let tools change or delete what is on a server",
  },
  { spelling: "--llms-txt", value: "", description: "Print every command in llms.txt form" },
];
