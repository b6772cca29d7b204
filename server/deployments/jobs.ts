import { z } from "zod";
import { select } from "../database/sql.ts";
import { defineJob, type Job } from "../jobs/job.ts";
import { buildDeployment } from "./build/job.ts";
import { BUILD_KEY_PREFIX, queueBuild } from "./queue.ts";
import { followPush, POLL_KEY_PREFIX, pollRepository, schedulePoll } from "./repository/sync.ts";
import { buildSettings } from "./settings.ts";
import { removeOldWorkspaces } from "./workspace.ts";

const GRACE_SECONDS = 120;

const HAS_NO_JOB = `NOT EXISTS (
  SELECT FROM graphile_worker.jobs j WHERE j.key = $1 || t.id AND (j.attempts < j.max_attempts OR j.locked_at IS NOT NULL))`;

const STRANDED_BUILDS = `
  SELECT id FROM deployments t
  WHERE status IN ('pending', 'building') AND (${HAS_NO_JOB} OR (status = 'building' AND started_at < $2))`;

const STRANDED_POLLS = `SELECT id FROM procedures t WHERE poll_seconds IS NOT NULL AND ${HAS_NO_JOB}`;

/** A killed server's jobs are freed within seconds. This is for a frozen server, and for a restored backup. */
export const resumeStranded = defineJob({
  name: "resume_stranded_builds",
  payload: z.object({}),
  schedule: "* * * * *",
  async run(context) {
    const { pool } = context;
    const overdue = new Date(Date.now() - (buildSettings().buildSeconds + GRACE_SECONDS) * 1000);
    const builds = await select<{ id: string }>(pool, STRANDED_BUILDS, [BUILD_KEY_PREFIX, overdue]);
    for (const { id } of builds) await queueBuild(pool, id);
    const polls = await select<{ id: string }>(pool, STRANDED_POLLS, [POLL_KEY_PREFIX]);
    for (const { id } of polls) await schedulePoll(pool, id);
    await removeOldWorkspaces(context, overdue);
  },
});

export const DEPLOYMENT_JOBS: Job[] = [buildDeployment, followPush, pollRepository, resumeStranded];
