import { afterAll, beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { inTransaction } from "../database/sql.ts";
import { defineJob, enqueue } from "./job.ts";
import { JOBS } from "./table.ts";

const heard: string[] = [];
const note = defineJob({
  name: "note",
  payload: z.object({ text: z.string() }),
  run: async (_context, { text }) => void heard.push(text),
});

let server: TestServer;
beforeAll(async () => {
  JOBS.push(note);
  server = await startTestServer({ logLevel: "silent" });
});
afterAll(() => server.close());

test("a job runs only if its transaction commits", async () => {
  const { db } = server.context;
  const undone = db.$transaction(async (transaction) => {
    await enqueue(transaction, note, { text: "undone" });
    throw new Error("undo");
  });
  await expect(undone).rejects.toThrow("undo");
  await db.$transaction((transaction) =>
    enqueue(transaction, note, { text: "done" }, { runAt: new Date(), key: "k", maxAttempts: 2 }),
  );
  await expect.poll(() => heard).toEqual(["done"]);
});

test("jobs carry on after Postgres drops every connection", async () => {
  const { pool } = server.context;
  await pool.query(
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()",
  );
  await expect.poll(() => enqueue(pool, note, { text: "after" })).toBeUndefined();
  await expect.poll(() => heard).toContain("after");
});

test("a killed server's job is taken over, and a live server's is not", async () => {
  const { pool } = server.context;
  const live = await pool.connect();
  await live.query("SELECT pg_advisory_lock_shared(hashtextextended('live', 0))");
  await inTransaction(pool, async (connection) => {
    for (const text of ["killed", "live"]) await enqueue(connection, note, { text }, { key: text });
    await connection.query(
      "UPDATE graphile_worker._private_jobs SET locked_at = now(), locked_by = key WHERE key IN ('killed', 'live')",
    );
  });
  await expect.poll(() => heard).toContain("killed");
  expect((await live.query("SELECT locked_by FROM graphile_worker.jobs WHERE key = 'live'")).rows).toEqual([
    { locked_by: "live" },
  ]);
  live.release(true);
});
