import { reviewSilentStations } from "../alerts/review.ts";
import { refreshRollups } from "../analytics/rebuild.ts";
import { DEPLOYMENT_JOBS } from "../deployments/jobs.ts";
import { dispatchEvent } from "../events/dispatch.ts";
import { importJob } from "../imports/import-job.ts";
import { pruneWebhookLog } from "../webhooks/prune-log.ts";
import { housekeeping } from "./housekeeping.ts";
import type { Job } from "./job.ts";

export const JOBS: Job[] = [
  dispatchEvent,
  housekeeping,
  importJob,
  pruneWebhookLog,
  refreshRollups,
  reviewSilentStations,
  ...DEPLOYMENT_JOBS,
];
