import fs from "node:fs";
import path from "node:path";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../../server/database/embedded/free-port.ts";
import { DEBIAN_POSTGRES, startDebianPostgres } from "../production/debian-postgres.ts";
import { runJigline } from "../support/command.ts";
import { lacks } from "../support/peers.ts";
import { runOf } from "../support/runs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { type ServeOptions, startServe } from "../support/server-command.ts";
import { startReceiver } from "../support/webhook-receiver.ts";

const PATIENT = { timeout: 60_000 };

async function serve(options: ServeOptions) {
  const server = await startServe({ ...options, env: { JIGLINE_WEBHOOK_ALLOW: "127.0.0.1" } });
  onTestFinished(async () => void (await server.stop()));
  return server;
}

async function jigline(command: string, file: string, dataFolder: string, DATABASE_URL = ""): Promise<void> {
  expect(await runJigline([command, file, "--data", dataFolder], { env: { DATABASE_URL } })).toMatchObject({
    code: 0,
    stderr: "",
  });
}

test.skipIf(lacks("Debian's Postgres", fs.existsSync(DEBIAN_POSTGRES)))(
  "a run and a webhook in flight move to an older Postgres and back, and outlive a kill -9 on the way",
  { timeout: 300_000 },
  async () => {
    const receiver = await startReceiver(() => {});
    onTestFinished(receiver.close);
    const file = path.join(scratchFolder(), "site.backup");
    const first = await serve({});
    const { id, secret } = await first.client.webhooks.create({ url: receiver.url, events: ["run.created"] });
    const run = await first.client.runs.create(runOf((await first.client.procedures.create({ name: "Board" })).id));
    await expect.poll(() => receiver.received.length, PATIENT).toBe(1);
    await jigline("backup", file, first.dataFolder);
    expect(fs.statSync(file).mode & 0o077).toBe(0);
    await first.stop();

    const port = await freePort();
    const older = await startDebianPostgres(port, "for-tests");
    const olderUrl = `postgresql://jigline:for-tests@127.0.0.1:${port}/jigline`;
    onTestFinished(async () => void (await older.stop()));
    await jigline("restore", file, scratchFolder(), olderUrl);
    const before = receiver.received.length;
    const second = await serve({ databaseUrl: olderUrl });
    await expect.poll(() => receiver.received.length, PATIENT).toBeGreaterThan(before);
    await second.stop("SIGKILL");
    await jigline("backup", file, second.dataFolder, olderUrl);

    receiver.answer = (response) => response.end();
    const dataFolder = scratchFolder();
    await jigline("restore", file, dataFolder);
    const { client } = await serve({ dataFolder });
    expect(await client.runs.get(run)).toMatchObject(run);
    await expect
      .poll(async () => (await client.webhooks.list_deliveries({ id })).data, PATIENT)
      .toMatchObject([{ state: "delivered" }]);
    expect(new Set(receiver.received.map(({ headers }) => headers["webhook-id"])).size).toBe(1);
    for (const { body, headers } of receiver.received)
      expect(new Webhook(secret).verify(body, headers)).toMatchObject({ data: run });
  },
);
