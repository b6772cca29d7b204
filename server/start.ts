import { setMaxListeners } from "node:events";
import { type FirstAdmin, welcomeFirstAdmin } from "./accounts/first-admin.ts";
import { restListener } from "./api/routes.ts";
import { postgresBlobs } from "./blobs/blobs.ts";
import type { ServerContext } from "./context.ts";
import { type DatabaseOptions, openDatabase, serverFolder } from "./database/open.ts";
import { dashboardListener, loadPages } from "./http/dashboard.ts";
import { FrontDoor } from "./http/front-door.ts";
import { createLog, type LogLevel, logProcessWarnings } from "./http/log.ts";
import { createMetrics } from "./http/metrics.ts";
import { runJobs } from "./jobs/runner.ts";
import { JOBS } from "./jobs/table.ts";
import { Shutdown } from "./shutdown.ts";
import { openSockets } from "./sockets/open.ts";
import { serveSockets } from "./sockets/serve.ts";
import { NAMESPACES } from "./sockets/table.ts";
import { startWebhookSender } from "./webhooks/sender.ts";

export interface ServerOptions extends Pick<DatabaseOptions, "dataFolder" | "databaseUrl" | "secretKey"> {
  /** 0 takes a free one. */
  port: number;
  /** Default loopback. */
  host?: string;
  /** The origin by which people and stations reach the server through a proxy. */
  publicUrl?: string;
  /** Used only on a database with no people. */
  firstAdmin?: FirstAdmin;
  /** Private hosts and ranges that webhooks may reach, beside those in the site's settings. */
  webhookAllow?: string[];
  /** Default `info`. */
  logLevel?: LogLevel;
  /** False serves the API and sockets alone. */
  dashboard?: boolean;
}

export interface RunningServer {
  /** Where it listens, whatever its public URL. */
  url: string;
  context: ServerContext;
  /** While the database has no people. */
  setupLink: string | undefined;
  /** Lets requests and jobs in flight finish, then stops the embedded Postgres. */
  close(): Promise<void>;
}

async function start(options: ServerOptions, shutdown: Shutdown): Promise<RunningServer> {
  const log = createLog(options.logLevel ?? "info");
  logProcessWarnings(log);
  const door = new FrontDoor();
  const url = await door.listen(options.port, options.host ?? "127.0.0.1");
  shutdown.add(() => door.close());
  const onPostgresRestart = (problem: unknown) =>
    problem
      ? log.error({ err: problem }, "Postgres died and would not start")
      : log.warn("Postgres died and was started again");
  const opening = openDatabase({ ...options, onPostgresRestart });
  shutdown.add(() =>
    opening.then(
      (database) => database.close(),
      () => {},
    ),
  );
  // Loading the pages blocks the thread, on a busy machine for longer than a connection may take to open.
  if (options.databaseUrl) await opening;
  const [database, pages] = await Promise.all([opening, options.dashboard === false ? undefined : loadPages()]);
  if (database.keyIsExposed)
    log.warn("the key to the stored secrets is in the database: set JIGLINE_SECRET_KEY to encrypt it");
  const sockets = await openSockets(options.databaseUrl, log);
  shutdown.add(sockets.disconnect);
  const { db, pool, secrets, signingKey } = database;
  setMaxListeners(0, shutdown.signal);
  const context: ServerContext = {
    ...{ db, pool, secrets, signingKey, log, io: sockets.io },
    blobs: postgresBlobs(pool),
    metrics: createMetrics(pool),
    folder: serverFolder(options.dataFolder),
    url: options.publicUrl ? new URL(options.publicUrl).origin : url,
    proxied: Boolean(options.publicUrl),
    webhookAllow: options.webhookAllow ?? [],
    stopping: shutdown.signal,
  };
  const setupLink = await welcomeFirstAdmin(context, options.firstAdmin);
  const closeSockets = await serveSockets(context, NAMESPACES);
  sockets.attach(door.server);
  const working = runJobs(context, database.url, JOBS);
  shutdown.add(() => working);
  shutdown.add(startWebhookSender(context));
  shutdown.add(closeSockets);
  shutdown.add(() => door.close());
  door.admit({ context, rest: restListener(context), dashboard: dashboardListener(context, pages) });
  log.info({ url }, "ready");
  return { url, context, setupLink, close: () => shutdown.run() };
}

/** Resolves once the server is ready. A start that fails leaves nothing running. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const shutdown = new Shutdown();
  try {
    return await start(options, shutdown);
  } catch (error) {
    await shutdown.run();
    throw error;
  }
}
