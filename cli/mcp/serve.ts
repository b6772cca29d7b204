import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import {
  CallToolRequestSchema,
  ListToolsRequestSchema,
  type ProgressToken,
  type ServerNotification,
} from "@modelcontextprotocol/sdk/types.js";
import { JiglineError } from "../../core/errors/error.ts";
import { VERSION } from "../../core/version.ts";
import type { Command, CommandIo } from "../command.ts";
import { abortOnSignals } from "../terminal-io.ts";
import { callTool, toolError } from "./call-tool.ts";
import { describeTool } from "./describe-tool.ts";
import { type Allowed, isOffered } from "./permission.ts";
import { RequestStatistics } from "./request-statistics.ts";
import { serveResources } from "./resources.ts";
import { RunTimeline } from "./run-timeline.ts";
import { isTool, toolName } from "./tool-name.ts";

const TIMELINE_URI = "jigline://run/timeline";
const STATISTICS_URI = "jigline://stats";

const INSTRUCTIONS =
  "Jigline tests hardware in factories. Use check on a procedure folder before run. A failed call answers with " +
  "JSON whose argument, constraint and suggestion say how to repair it. Tools about runs, units, yield, stations " +
  'and deployments use the profile that the user saved with "jigline login".';

/** MCP wants each notification's progress above the last, so a step that goes back or stands still is left out. */
function progressSender(
  progressToken: ProgressToken | undefined,
  send: (notification: ServerNotification) => Promise<void>,
): CommandIo["progress"] {
  let last = -1;
  return (progress, total, message) => {
    if (progressToken === undefined || progress <= last) return;
    last = progress;
    send({ method: "notifications/progress", params: { progressToken, progress, total, message } }).catch(() => {});
  };
}

function unknownTool(name: string, offered: Command[]): JiglineError {
  const constraint = `one of ${offered.map(toolName).join(", ")}`;
  return new JiglineError("not_found", `There is no tool ${name}.`, {
    argument: "name",
    constraint,
    suggestion: `Call ${constraint}.`,
  });
}

function hostLeaves(): Promise<void> {
  return new Promise((resolve) => {
    process.stdin.once("end", resolve);
    abortOnSignals().addEventListener("abort", () => resolve());
  });
}

/** Serves until the host leaves, then waits for the calls under way, so that a run still gets its teardown. */
export async function serveMcp(commands: Command[], options: { dataFolder: string; allowed: Allowed }): Promise<void> {
  const { dataFolder, allowed } = options;
  const tools = commands.filter(isTool);
  const offered = tools.filter((command) => isOffered(command, allowed));
  const server = new Server(
    { name: "jigline", version: VERSION },
    { capabilities: { tools: {}, resources: { subscribe: true } }, instructions: INSTRUCTIONS },
  );
  const timeline = new RunTimeline();
  const statistics = new RequestStatistics();
  const changed = serveResources(server, [
    { uri: TIMELINE_URI, name: "timeline", description: "The run in progress, or the last one", value: timeline },
    { uri: STATISTICS_URI, name: "stats", description: "Calls, errors and latency of each tool", value: statistics },
  ]);
  const leaving = new AbortController();
  const underWay = new Set<Promise<unknown>>();

  server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: offered.map(describeTool) }));
  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal, sendNotification }) => {
    const command = tools.find((each) => toolName(each) === params.name);
    if (!command) return toolError(unknownTool(params.name, offered));
    const io: CommandIo = {
      dataFolder,
      surface: "mcp",
      signal: AbortSignal.any([signal, leaving.signal]),
      say: (line) => process.stderr.write(`${line}\n`),
      emit: (event) => timeline.add(event) && changed(TIMELINE_URI),
      progress: progressSender(params._meta?.progressToken, sendNotification),
    };
    const started = performance.now();
    const call = callTool(command, params.arguments ?? {}, io, allowed).catch(toolError);
    underWay.add(call);
    const result = await call;
    underWay.delete(call);
    statistics.add(params.name, performance.now() - started, result.isError ?? false);
    changed(STATISTICS_URI);
    return result;
  });

  await server.connect(new StdioServerTransport());
  await hostLeaves();
  leaving.abort();
  await Promise.all(underWay);
  // The SDK sends a result in a later turn than the one in which its handler returns.
  await new Promise(setImmediate);
}
