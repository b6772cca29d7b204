import type { ServerEvent } from "../../core/api/events.ts";
import { reviewAlerts } from "../alerts/review.ts";
import type { ServerContext } from "../context.ts";
import { defineJob } from "../jobs/job.ts";
import { announceChange } from "../sockets/changes.ts";
import { queueWebhooks } from "../webhooks/sender.ts";
import { EVENT_JOB } from "./publish.ts";

/** If one listener throws, or the server dies, all hear the event again. Its `id` tells a repeat. */
export type Listener = (context: ServerContext, event: ServerEvent) => Promise<void> | void;

const refreshDashboards: Listener = (context, { type }) => announceChange(context, `${type.split(".")[0]}s`);

const LISTENERS: Listener[] = [refreshDashboards, queueWebhooks, reviewAlerts];

export const dispatchEvent = defineJob({
  ...EVENT_JOB,
  async run(context, event) {
    const results = await Promise.allSettled(LISTENERS.map(async (listener) => listener(context, event)));
    const failure = results.find((result) => result.status === "rejected");
    if (failure) throw failure.reason;
  },
});
