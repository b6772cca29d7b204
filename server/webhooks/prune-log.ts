import { z } from "zod";
import { defineJob } from "../jobs/job.ts";

/** What was never delivered stays until it is replayed, or its webhook is deleted. */
export const pruneWebhookLog = defineJob({
  name: "prune-webhook-log",
  payload: z.object({}),
  schedule: "41 3 * * *",
  async run({ pool }) {
    await pool.query(
      "DELETE FROM webhook_deliveries WHERE state = 'delivered' AND created_at < now() - interval '30 days'",
    );
  },
});
