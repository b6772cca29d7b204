import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import type { StationRecord } from "../../core/run/record.ts";
import { RELEASED, releasedVersions } from "../../scripts/compatibility/released.ts";
import { restore } from "../../server/backup/restore.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { readPack } from "../../station-agent/outbox/read-pack.ts";
import { releaseSource } from "../../station-agent/releases/release-source.ts";
import { openStation } from "../station/fixtures.ts";
import { freshDatabase } from "../support/postgres.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startTestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";
import { eventually } from "../support/station.ts";
import { copyOfRelease } from "./copy-of-release.ts";

describe.each(releasedVersions())("what release %s stored", (version) => {
  const records: StationRecord[] = JSON.parse(fs.readFileSync(path.join(RELEASED, version, "records.json"), "utf8"));

  test("its journals give the same records", async () => {
    const journal = new Journal(copyOfRelease(version));
    const executions = await Promise.all((await journal.all()).map((id) => journal.read(id)));
    expect(JSON.parse(JSON.stringify(executions.flatMap((each) => each?.records)))).toMatchObject(records);
    expect(records.map(({ outcome }) => outcome)).toEqual(["PASS", "FAIL", "PASS", "ABORTED"]);
  });

  test("its exported outbox gives the runs that were undelivered", async () => {
    const packed = [];
    for await (const execution of readPack(
      path.join(RELEASED, version, "outbox.binpack"),
      new Journal(scratchFolder()),
    )) {
      packed.push(...execution.records);
    }
    expect(packed).toEqual(records.slice(1));
  });

  test("its backup restores, and its station comes back, runs its artifact and empties its outbox", async () => {
    const dataFolder = copyOfRelease(version);
    const databaseUrl = await freshDatabase({ empty: true });
    const options = { databaseUrl, dataFolder: scratchFolder(), signal: new AbortController().signal };
    await restore(options, path.join(dataFolder, "server.backup"), () => {});
    const { url, client, close } = await startTestServer({ databaseUrl });
    onTestFinished(close);
    expect((await client.account.sign_in(ADMIN)).user.role).toBe("admin");
    expect((await client.runs.list()).data.map(({ id }) => id)).toEqual([records[0].id]);

    const { screen, test: run } = await openStation({ dataFolder, sources: [releaseSource], server: url });
    expect(screen.state.view).toMatchObject({ name: "Bench 1", procedure: { version: "1.0.0" }, queue: { parked: 1 } });
    expect(await run("AFTERWARDS")).toBe("PASS");
    const station = await eventually(async () => (await client.stations.list()).data.find(({ online }) => online));
    expect(await client.stations.retry_parked({ id: station.id })).toEqual({ queued: 1 });
    await eventually(async () => (await new Journal(dataFolder).outgoing()).length === 0);

    for (const { id, outcome, serial_number } of records) {
      const stored = await client.runs.get({ id });
      expect(stored).toMatchObject({ outcome, unit: { serial_number } });
      expect(stored.phases[0].measurements[0].measured_value).toBe(3.3);
      expect(await (await fetch(stored.attachments[0].download_url as string)).text()).toBe(serial_number);
    }
  });
});
