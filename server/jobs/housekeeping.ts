import { z } from "zod";
import { DAY_MS } from "../../core/time-units.ts";
import { sweepBlobs } from "../blobs/sweep.ts";
import { defineJob } from "./job.ts";

const LOOSE_UPLOAD_DAYS = 30;

export const housekeeping = defineJob({
  name: "housekeeping",
  payload: z.object({}),
  schedule: "17 3 * * *",
  async run({ db, pool }) {
    const now = new Date();
    await db.session.deleteMany({ where: { expires_at: { lt: now } } });
    await db.oneTimeToken.deleteMany({ where: { expires_at: { lt: now } } });
    await db.attemptCounter.deleteMany({ where: { resets_at: { lt: now } } });
    const unused = {
      run_id: null,
      unit_id: null,
      revisions: { none: {} },
      stations: { none: {} },
      imports: { none: {} },
    };
    const longAgo = new Date(now.getTime() - LOOSE_UPLOAD_DAYS * DAY_MS);
    await db.attachment.deleteMany({ where: { ...unused, created_at: { lt: longAgo } } });
    await sweepBlobs(pool, new Date(now.getTime() - DAY_MS));
    // Every job queued uses up a number of this 32-bit sequence, though no task is added.
    await pool.query(`
      SELECT setval(pg_get_serial_sequence('graphile_worker._private_tasks', 'id'), max(id))
      FROM graphile_worker._private_tasks`);
  },
});
