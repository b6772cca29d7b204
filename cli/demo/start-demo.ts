import path from "node:path";
import { isJiglineError } from "../../core/errors/error.ts";
import { signInLink } from "../../server/accounts/links.ts";
import type { ServerContext } from "../../server/context.ts";
import { optionsFromEnvironment } from "../../server/environment.ts";
import { type RunningServer, startServer } from "../../server/start.ts";
import { type Agent, startAgent } from "../../station-agent/agent/agent.ts";
import { folderSource } from "../../station-agent/agent/folder-source.ts";
import { releaseSource } from "../../station-agent/releases/release-source.ts";
import { DEMO_PLUG_TAGS, FIRST_EXAMPLE, findExamples } from "./examples.ts";
import { ensureProcedures, ensureStation } from "./furnish.ts";
import { ensureHistory } from "./history.ts";

const DEFAULT_PORT = 3000;
/** It has no password, so the printed link is the only way in. */
const DEMO_ADMIN = "admin@example.com";

export interface DemoOptions {
  dataFolder: string;
  /** Each defaults to its usual port, or to any if that is busy. */
  port?: number;
  screenPort?: number;
  /** For what the station says once the demo is ready. */
  say(line: string): void;
}

export interface Demo {
  url: string;
  signInUrl: string;
  screenUrl: string;
  /** Why each example that is not offered cannot run here. */
  leftOut: string[];
  close(): Promise<void>;
}

async function startDemoServer(dataFolder: string, port: number | undefined): Promise<RunningServer> {
  const { logLevel = "error", firstAdmin, ...options } = optionsFromEnvironment();
  const admin = { ...firstAdmin, email: firstAdmin?.email ?? DEMO_ADMIN };
  try {
    return await startServer({ ...options, dataFolder, logLevel, firstAdmin: admin, port: port ?? DEFAULT_PORT });
  } catch (error) {
    if (port === undefined && isJiglineError(error, "port_unavailable")) return startDemoServer(dataFolder, 0);
    throw error;
  }
}

async function adminLink(context: ServerContext): Promise<string> {
  const where = { role: "admin", banned: false } as const;
  const admin = await context.db.user.findFirstOrThrow({ where, orderBy: { created_at: "asc" } });
  return signInLink(context, admin.email);
}

async function selectFirstUnlessChosen({ station }: Agent): Promise<void> {
  const { procedure, procedures } = station.view();
  if (!procedure && procedures[0]) await station.command({ type: "select_procedure", id: procedures[0].id });
}

/** A server and a station in one process. They keep their data apart from any real ones, in `demo/`. */
export async function startDemo({ port, screenPort, ...options }: DemoOptions): Promise<Demo> {
  const dataFolder = path.join(options.dataFolder, "demo");
  const server = await startDemoServer(dataFolder, port);
  const { context, url } = server;
  let agent: Agent | undefined;
  let isReady = false;
  // The station goes first, so that a run which is cut short still reaches the server.
  const close = async (): Promise<void> => {
    isReady = false;
    await Promise.resolve(agent?.close()).finally(server.close);
  };
  try {
    const { examples, leftOut } = await findExamples(dataFolder);
    const procedureIds = await ensureProcedures(context, examples);
    const token = await ensureStation(context, dataFolder, procedureIds);
    const [first] = examples;
    if (first && path.basename(first.folder) === FIRST_EXAMPLE)
      await ensureHistory(context, first.procedure, procedureIds);
    agent = await startAgent({
      ...{ dataFolder, token, server: url, port: screenPort, plugTags: DEMO_PLUG_TAGS },
      sources: [releaseSource, ...examples.map(({ folder }) => folderSource(folder))],
      say: (line) => isReady && options.say(line),
    });
    await selectFirstUnlessChosen(agent);
    const signInUrl = await adminLink(context);
    isReady = true;
    return { url, signInUrl, screenUrl: agent.url, leftOut, close };
  } catch (error) {
    await close();
    throw error;
  }
}
