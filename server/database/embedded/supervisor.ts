import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { JiglineError } from "../../../core/errors/error.ts";
import { readStored, unlessDamaged, writeStored } from "../../../procedure/stored-file.ts";
import { connectOnce } from "../connect.ts";
import { Cluster } from "./cluster.ts";
import { freePort } from "./free-port.ts";

const START_TRIES = 8;
const RETRY_MS = 250;

const accessSchema = z.object({
  password: z.string(),
  port: z.int(),
  /** Where it last ran. A copied folder's lock file names the original's Postgres, which must be left alone. */
  home: z.string(),
});
type Access = z.output<typeof accessSchema>;

export interface PostgresOptions {
  /** Such as `fsync=off`. */
  settings?: string[];
  onRestart?(problem: unknown): void;
}

function accessFile(folder: string): string {
  return path.join(folder, "postgres.json");
}

function urlOf({ password, port }: Access): string {
  return `postgresql://jigline:${password}@127.0.0.1:${port}/postgres`;
}

async function requireAccess(folder: string): Promise<Access> {
  const access = await readStored(accessFile(folder), accessSchema);
  if (access) return access;
  throw new JiglineError("database_unusable", `The database's password file ${accessFile(folder)} is missing.`, {
    suggestion: "If the server is still starting, try again. Otherwise put the file back, or restore a backup.",
  });
}

/** The address of the Postgres that another process is supervising in this folder. */
export async function runningPostgresUrl(folder: string): Promise<string> {
  return urlOf(await requireAccess(folder));
}

/** A process id alone proves nothing: it may be a zombie's, or another program's after a reboot. */
async function isRunning(cluster: Cluster): Promise<boolean> {
  const claim = cluster.claim();
  if (!claim) return false;
  const socket = new net.Socket();
  try {
    process.kill(claim.pid, 0);
    await once(socket.connect(claim.port, "127.0.0.1"), "connect");
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** The backends of a killed Postgres take a moment to go, and block a start until they have. */
async function startAfresh(cluster: Cluster, nextPort: () => Promise<number>, settings: string[]): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      cluster.dropClaim();
      return await cluster.start(await nextPort(), settings);
    } catch (error) {
      if (tries === START_TRIES) throw error;
      await sleep(RETRY_MS);
    }
  }
}

/** Stops Postgres cleanly if this process is killed, which closes the pipe. Returns the function that calls it off. */
function stopWhenOrphaned(cluster: Cluster): () => void {
  const pid = cluster.claim()?.pid;
  if (!pid || process.platform === "win32") return () => {};
  const watcher = spawn("/bin/sh", ["-c", `read line || kill -INT ${pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watcher.on("error", () => {});
  return () => watcher.kill("SIGKILL");
}

/** Resolves when a connection to Postgres ends or cannot be made, or on `signal`. */
async function connectionLost(url: string, signal: AbortSignal): Promise<void> {
  const client = await connectOnce(url).catch(() => undefined);
  if (client && !signal.aborted) await once(client, "end", { signal }).catch(() => {});
  await client?.end();
}

async function keepRunning(cluster: Cluster, access: Access, options: PostgresOptions, signal: AbortSignal) {
  let callOff = stopWhenOrphaned(cluster);
  while (!signal.aborted) {
    await connectionLost(urlOf(access), signal);
    if (!signal.aborted) await sleep(RETRY_MS);
    if (signal.aborted || (await isRunning(cluster))) continue;
    callOff();
    const problem = await startAfresh(cluster, async () => access.port, options.settings ?? []).catch((error) => error);
    callOff = stopWhenOrphaned(cluster);
    options.onRestart?.(problem);
  }
  return callOff;
}

/** Runs Postgres in `folder`, whose lock the caller holds, and starts it again whenever it dies. */
export async function startPostgres(folder: string, options: PostgresOptions = {}) {
  const cluster = new Cluster(folder);
  const fresh = !cluster.exists();
  const access = fresh ? { password: randomBytes(24).toString("hex"), port: 0, home: "" } : await requireAccess(folder);
  if (fresh) {
    // A later release may keep its database where this one does not look, and this file is its only password.
    await readStored(accessFile(folder), accessSchema).catch(unlessDamaged);
    await writeStored(accessFile(folder), access);
    await cluster.create(access.password);
  }
  // An orphan may already be on its way out, and pg_ctl then finds nothing to stop.
  while (access.home === cluster.home && (await isRunning(cluster))) await cluster.stop().catch(() => sleep(RETRY_MS));
  const choosePort = async () => {
    Object.assign(access, { port: await freePort(), home: cluster.home });
    await writeStored(accessFile(folder), access);
    return access.port;
  };
  await startAfresh(cluster, choosePort, options.settings ?? []);
  const stopping = new AbortController();
  const supervision = keepRunning(cluster, access, options, stopping.signal);
  return {
    url: urlOf(access),
    async stop(): Promise<void> {
      stopping.abort();
      const callOff = await supervision;
      if (await isRunning(cluster)) await cluster.stop().catch(() => {});
      callOff();
    },
  };
}
