import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Logger, run, type Task, type WorkerEvents } from "graphile-worker";
import type { Pool } from "pg";
import type { ServerContext } from "../context.ts";
import { openPool } from "../database/connect.ts";
import type { Job } from "./job.ts";
import { watchForOrphans } from "./orphans.ts";

const CONCURRENCY = 12;
const POOL_SIZE = 4;
const RESTART_MS = 1000;

// Jobs are fetched and finished in batches, so that a stream of runs does not pay three queries for each event.
const BATCHING = {
  localQueue: { size: 100, ttl: 20_000, refetchDelay: { durationMs: 20, threshold: 20 } },
  completeJobBatchDelay: 10,
  failJobBatchDelay: 10,
};

function taskOf(context: ServerContext, job: Job, running: Set<string>): Task {
  return async (payload, { job: { id, attempts } }) => {
    running.add(id);
    try {
      await job.run(context, job.payload.parse(payload), attempts);
      context.metrics.jobs.inc({ job: job.name, result: "done" });
    } catch (error) {
      context.metrics.jobs.inc({ job: job.name, result: "failed" });
      context.log.warn({ err: error, job: job.name, attempt: attempts }, "job failed");
      throw error;
    } finally {
      running.delete(id);
    }
  };
}

async function workUntilStopped(context: ServerContext, url: string, pool: Pool, jobs: Job[]): Promise<void> {
  const own = { id: "", runningJobIds: new Set<string>() };
  const events: WorkerEvents = new EventEmitter();
  events.on("pool:create", ({ workerPool }) => {
    own.id = workerPool.id;
  });
  const runner = await run({
    pgPool: pool,
    events,
    concurrency: CONCURRENCY,
    pollInterval: 1000,
    noHandleSignals: true,
    gracefulShutdownAbortTimeout: 3000,
    taskList: Object.fromEntries(jobs.map((job) => [job.name, taskOf(context, job, own.runningJobIds)])),
    crontab: jobs.map(({ schedule, name }) => (schedule ? `${schedule} ${name} ?max=1` : "")).join("\n"),
    logger: new Logger(() => (_level, message) => context.log.trace({ library: "graphile-worker" }, message)),
    preset: { worker: BATCHING },
  });
  const stopWatching = watchForOrphans(url, own, context.log);
  try {
    if (!context.stopping.aborted) await Promise.race([runner.promise, once(context.stopping, "abort")]);
  } finally {
    await runner.stop().catch(() => {});
    await stopWatching();
  }
}

/** Works on jobs until the server stops, and resolves once those in hand are done. */
export async function runJobs(context: ServerContext, url: string, jobs: Job[]): Promise<void> {
  const pool = openPool(url, POOL_SIZE);
  while (!context.stopping.aborted) {
    await workUntilStopped(context, url, pool, jobs).catch(async (error) => {
      context.log.error({ err: error }, "the job queue stopped, and will be started again");
      await sleep(RESTART_MS);
    });
  }
  await pool.end();
}
