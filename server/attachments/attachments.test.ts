import { randomBytes, randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { sweepBlobs } from "../blobs/sweep.ts";
import { housekeeping } from "../jobs/housekeeping.ts";
import { signedLink } from "./signed-links.ts";

let server: TestServer;
let client: TestServer["client"];
let procedure: string;
beforeAll(async () => {
  server = await startTestServer();
  client = server.client;
  procedure = (await client.procedures.create({ name: "Optical test" })).id;
});
afterAll(() => server.close());

const newRun = async () => (await client.runs.create(runOf(procedure))).id;

async function attach(id: string, name: string, bytes: BodyInit, headers = {}) {
  const target = await client.runs.create_attachment({ id, name });
  await client.upload(target.upload_url, bytes, { headers });
  const attachment = (await client.runs.get({ id })).attachments.find((each) => each.id === target.id);
  return { ...target, ...attachment, fetched: await fetch(attachment?.download_url as string) };
}

test.each([0, 1024 * 1024, 2_500_001])("%i bytes come back whole, with no finalize and no credential", async (size) => {
  const bytes = randomBytes(size);
  const { fetched, ...attachment } = await attach(await newRun(), "Größe.png", bytes);
  expect(attachment).toMatchObject({ size, content_type: "image/png" });
  expect(Buffer.from(await fetched.arrayBuffer()).equals(bytes)).toBe(true);
});

test.each([
  ["page.html", "text/html", "application/octet-stream"],
  ["drawing.svg", "image/svg+xml", "image/svg+xml"],
  ['a"\r\nx: y.js', "", "application/octet-stream"],
])("%j cannot run in the dashboard's origin", async (name, sent, served) => {
  const { headers } = (await attach(await newRun(), name, Buffer.from("<script>1</script>"), { "content-type": sent }))
    .fetched;
  expect(Object.fromEntries(headers)).toMatchObject({
    "content-type": served,
    "content-disposition": expect.stringMatching(/^attachment;/),
    "content-security-policy": expect.stringContaining("sandbox"),
    "x-content-type-options": "nosniff",
  });
});

test("a resend changes nothing, other bytes are refused, and slots may share an attachment", async () => {
  const [first, second] = [await newRun(), await newRun()];
  const fields = { name: "shared.txt", attachment_id: randomUUID() };
  const send = async (id: string, text: string) =>
    client.upload((await client.runs.create_attachment({ id, ...fields })).upload_url, text);
  for (const id of [first, first, second]) await send(id, "one");
  await expect(send(first, "two")).rejects.toMatchObject({ code: "conflict" });
  for (const id of [first, second])
    expect((await client.runs.get({ id })).attachments).toMatchObject([{ ...fields, size: 3 }]);
});

test("a link serves one use of one file, for an hour", async () => {
  const { id, upload_url, download_url } = await attach(await newRun(), "a.txt", "a");
  const other = await client.attachments.initialize({ name: "b.txt" });
  const expired = signedLink({ context: server.context, origin: server.url }, "download", id, Date.now() - 3_602_000);
  const answers = [
    fetch(upload_url),
    fetch(expired),
    fetch(upload_url.replace(id, other.id), { method: "PUT" }),
    fetch(download_url as string, { method: "PUT" }),
  ];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([401, 401, 401, 401]);
});

test("an upload joins one run or unit, and cannot be taken from it", async () => {
  const { id, upload_url } = await client.attachments.initialize({ name: "photo.jpg" });
  await client.upload(upload_url, "jpeg");
  expect(await (await fetch((await client.attachments.finalize({ id })).url)).text()).toBe("jpeg");
  const { serial_number } = (await client.runs.get({ id: await newRun() })).unit;
  await client.units.update({ serial_number, attachments: [id] });
  await expect(client.runs.update({ id: await newRun(), attachments: [id] })).rejects.toMatchObject({
    code: "conflict",
  });
  await expect((await server.addStation()).client.attachments.finalize({ id })).rejects.toMatchObject({
    code: "not_found",
  });
  expect(await client.units.delete_attachment({ serial_number, ids: [id] })).toEqual({ ids: [id] });
});

test("equal bytes are stored once, and swept only when nothing names them", async () => {
  const { context } = server;
  const bytes = randomBytes(100);
  const [first, second] = [await newRun(), await newRun()];
  await attach(first, "a.bin", bytes);
  await attach(second, "b.bin", bytes);
  const chunksAfterSweep = async () => {
    await housekeeping.run(context, {}, 1);
    await sweepBlobs(context.pool, new Date(Date.now() + 1000));
    return context.db.blobChunk.count({ where: { data: bytes } });
  };
  await client.runs.delete({ ids: [first] });
  expect(await chunksAfterSweep()).toBe(1);
  await client.runs.delete({ ids: [second] });
  expect(await chunksAfterSweep()).toBe(0);
});
