import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { extractArchive } from "../../procedure/artifact/archive.ts";
import { unpackArtifact } from "../../procedure/artifact/verify.ts";
import { filesUnder, releasedVersions } from "../../scripts/compatibility/released.ts";
import { connectOnce } from "../../server/database/connect.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { readPack } from "../../station-agent/outbox/read-pack.ts";
import { acceptReceipt } from "../../station-agent/outbox/write-pack.ts";
import { releaseSource } from "../../station-agent/releases/release-source.ts";
import { openStation } from "../station/fixtures.ts";
import { openFront } from "../station/front.ts";
import { runJigline } from "../support/command.ts";
import { archiveOf } from "../support/deploy-files.ts";
import { freshDatabase } from "../support/postgres.ts";
import { scratchFolder } from "../support/scratch.ts";
import { startTestServer } from "../support/server.ts";
import { eventually } from "../support/station.ts";
import { copyOfRelease } from "./copy-of-release.ts";

const VERSION = releasedVersions().at(-1) as string;
const REFUSED = { code: "newer_format", suggestion: expect.stringContaining("Upgrade Jigline") };
const VERSION_MARK = /(?<=^version: |^jigline-backup |"format_version": ?)\d+/;

const contentsOf = (folder: string) => new Map(filesUnder(folder).map((file) => [file, fs.readFileSync(file, "hex")]));

function makeNewer(file: string): void {
  const text = fs.readFileSync(file, "latin1");
  expect(text).toMatch(VERSION_MARK);
  fs.writeFileSync(file, text.replace(VERSION_MARK, "99"), "latin1");
}

/** In place of the address in the released credential, which may by now be another program's. */
async function absentServer(): Promise<string> {
  return (await openFront("")).url;
}

test("every file of a station is one of those tried here", () => {
  const station = path.join(copyOfRelease(VERSION), "station");
  const kinds = filesUnder(station).map((file) => path.relative(station, file).replace(/[0-9a-f-]{36,}/g, "ID"));
  expect([...new Set(kinds)].sort()).toEqual([
    ...["credential.json", "journal/attachments/ID/ID", "journal/kept/ID.jsonl", "journal/outgoing/ID.jsonl"],
    ...["outbox/ID.json", "pairing.json", "releases/ID/ID/artifact.tar", "releases/ID/history.json"],
    ...["results.jsonl", "state.json", "station.yaml"],
  ]);
});

test.each(["station.yaml", "credential.json", "state.json", "results.jsonl", "pairing.json", "history.json", "outbox"])(
  "a newer %s stops the agent, and is left as it is",
  async (name) => {
    const dataFolder = copyOfRelease(VERSION);
    const file = filesUnder(dataFolder).find((each) => each.split(path.sep).includes(name)) as string;
    makeNewer(file);
    const before = fs.readFileSync(file);
    await expect(
      openStation({ dataFolder, sources: [releaseSource], server: await absentServer() }),
    ).rejects.toMatchObject(REFUSED);
    expect(fs.readFileSync(file)).toEqual(before);
  },
);

test("newer journals are parked with the reason, and are neither closed nor pruned", async () => {
  const dataFolder = copyOfRelease(VERSION);
  const journals = filesUnder(path.join(dataFolder, "station/journal"), ".jsonl");
  for (const file of journals) makeNewer(file);
  const before = contentsOf(path.join(dataFolder, "station/journal"));
  const { screen, close } = await openStation({ dataFolder, sources: [releaseSource], server: await absentServer() });
  await eventually(() => screen.state.view.queue.parked === 3);
  expect(screen.state.view.queue.last_refusal).toMatch(/version 99.*Upgrade Jigline/);
  await close();
  expect(JSON.parse((await runJigline(["replay", journals[0], "--json"])).stdout)).toMatchObject(REFUSED);
  expect(contentsOf(path.join(dataFolder, "station/journal"))).toEqual(before);
});

test("a newer artifact is refused", async () => {
  const [files, [artifact]] = [scratchFolder(), filesUnder(copyOfRelease(VERSION), "artifact.tar")];
  await extractArchive(artifact, files, { name: "The artifact", maxBytes: 1e6 });
  makeNewer(path.join(files, "manifest.json"));
  const texts = filesUnder(files).map((file) => [path.relative(files, file), fs.readFileSync(file, "utf8")]);
  fs.writeFileSync(artifact, await archiveOf(Object.fromEntries(texts)));
  await expect(unpackArtifact(artifact, scratchFolder())).rejects.toMatchObject(REFUSED);
});

test("a newer exported outbox is refused, and so is a newer receipt for one", async () => {
  const dataFolder = copyOfRelease(VERSION);
  const [pack, receipt] = ["outbox.binpack", "outbox.receipt"].map((name) => path.join(dataFolder, name));
  const journal = new Journal(dataFolder);
  const delivered = await journal.outgoing();
  fs.writeFileSync(pack, fs.readFileSync(pack, "latin1").replace("\xff1.0\xff", "\xff99.0\xff"), "latin1");
  fs.writeFileSync(receipt, JSON.stringify({ format_version: 99, server: "", delivered }));
  await expect(readPack(pack, journal).next()).rejects.toMatchObject({ code: "newer_format" });
  await expect(acceptReceipt(journal, receipt)).rejects.toMatchObject(REFUSED);
  expect(await journal.outgoing()).toEqual(delivered);
});

test("a newer backup is refused before a database is made", async () => {
  const [dataFolder, backup] = [scratchFolder(), path.join(copyOfRelease(VERSION), "server.backup")];
  makeNewer(backup);
  const { stdout } = await runJigline(["restore", backup, "--data", dataFolder, "--json"], {
    env: { DATABASE_URL: "" },
  });
  expect(JSON.parse(stdout)).toMatchObject(REFUSED);
  expect(fs.readdirSync(dataFolder)).toEqual([]);
});

test("a newer database is refused, and gains no row", async () => {
  const databaseUrl = await freshDatabase();
  const database = await connectOnce(databaseUrl);
  await database.query("INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('', '', '2999_later')");
  await expect(startTestServer({ databaseUrl })).rejects.toMatchObject(REFUSED);
  const { rows } = await database.query("SELECT FROM users UNION ALL SELECT FROM installation");
  await database.end();
  expect(rows).toEqual([]);
});

test.each([
  ["profiles.json", ["runs", "list"]],
  ["server/postgres.json", ["serve", "--port", "0"]],
  ["server/secret-key.json", ["serve", "--port", "0"]],
])("a newer %s is refused, and is left as it is", async (name, command) => {
  const text = '{"format_version": 99}';
  const dataFolder = scratchFolder({ [name]: text });
  const env = { DATABASE_URL: "", JIGLINE_SERVER: "", JIGLINE_API_KEY: "" };
  const { stdout } = await runJigline([...command, "--data", dataFolder, "--json"], { env, timeout: 80_000 });
  expect(JSON.parse(stdout)).toMatchObject(REFUSED);
  expect(fs.readFileSync(path.join(dataFolder, name), "utf8")).toBe(text);
});
