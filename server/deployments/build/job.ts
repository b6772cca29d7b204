import { JiglineError } from "../../../core/errors/error.ts";
import { explainFailure } from "../../api/explain-failure.ts";
import type { ServerContext } from "../../context.ts";
import { defineJob } from "../../jobs/job.ts";
import { announceChange } from "../../sockets/changes.ts";
import { BUILD_JOB, queueBuild } from "../queue.ts";
import { buildSettings } from "../settings.ts";
import { withTimeLimit } from "../time-limit.ts";
import { withWorkspace } from "../workspace.ts";
import { buildArtifact } from "./build-artifact.ts";
import { BuildLog } from "./build-log.ts";
import type { Claimed } from "./obtain-source.ts";
import { markFailed, markReady } from "./outcome.ts";

/** The queue's other workers stay free for webhooks and events. */
const BUILDS_AT_ONCE = 4;
const WAIT_FOR_TURN_MS = 500;
/** A build that brings the server down each time must not do so for ever. */
const MOST_CLAIMS = 4;

const building = new WeakMap<ServerContext, number>();

async function claim({ db }: ServerContext, id: string): Promise<Claimed | undefined> {
  const [claimed] = await db.deployment.updateManyAndReturn({
    where: { id, status: { in: ["pending", "building"] } },
    data: { status: "building", started_at: new Date(), build_claims: { increment: 1 } },
    include: { procedure: true },
  });
  return claimed;
}

async function attempt(context: ServerContext, deployment: Claimed, log: BuildLog): Promise<void> {
  if (deployment.build_claims > MOST_CLAIMS) {
    throw new JiglineError("build_failed", `The build was cut off ${MOST_CLAIMS} times.`, {
      suggestion: "Look in the server's log for why it stopped, then run the build again.",
    });
  }
  if (deployment.build_claims > 1) log.warn("The build was cut off, and starts again.");
  const seconds = buildSettings().buildSeconds;
  const overrun = new JiglineError("build_failed", `The build ran beyond its limit of ${seconds} s.`);
  await withTimeLimit({ seconds, signal: context.stopping, overrun }, (signal) =>
    withWorkspace(context, async (workspace) => {
      await markReady(context, deployment, await buildArtifact(context, deployment, { workspace, signal, log }), log);
    }),
  );
}

async function build(context: ServerContext, id: string): Promise<void> {
  const deployment = await claim(context, id);
  if (!deployment) return;
  announceChange(context, "deployments");
  const log = new BuildLog(context, id);
  try {
    await attempt(context, deployment, log);
  } catch (error) {
    await log.stopStreaming();
    // These are no fault of the commit's, so the queue has the build run again, here or on another server.
    if (context.stopping.aborted) return queueBuild(context.pool, id, new Date(Date.now() + WAIT_FOR_TURN_MS));
    const failure = explainFailure(context, error);
    if (failure.code === "database_unreachable" || failure.code === "conflict") throw error;
    await markFailed(context, deployment, failure, log);
  }
}

export const buildDeployment = defineJob({
  ...BUILD_JOB,
  async run(context, { id }) {
    const count = (change: number) => building.set(context, (building.get(context) ?? 0) + change);
    if (context.stopping.aborted || (building.get(context) ?? 0) >= BUILDS_AT_ONCE) {
      return queueBuild(context.pool, id, new Date(Date.now() + WAIT_FOR_TURN_MS));
    }
    count(1);
    await build(context, id).finally(() => count(-1));
  },
});
