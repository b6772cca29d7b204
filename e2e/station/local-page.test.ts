import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { eventually, TestScreen } from "../support/station.ts";
import { openStation } from "./fixtures.ts";
import { PICTURE, questionProcedure } from "./question-procedure.ts";

interface Answer {
  status?: number;
  headers: http.IncomingHttpHeaders;
  body: string;
}

/** Unlike fetch, this sends the path and the Host header as they are given. */
function request(url: string, target: string, headers: Record<string, string> = {}, body?: object): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const options = { path: target, headers, method: body ? "POST" : "GET", agent: false };
    const sent = http.request(url, options, async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, body: (await response.toArray()).join("") });
    });
    sent.on("error", reject).end(body && JSON.stringify(body));
  });
}

const HANDSHAKE = "/socket.io/?EIO=4&transport=polling";

test("another web page can neither read nor drive the station", async () => {
  const { url } = await openStation();
  const foreign: Record<string, string>[] = [
    { origin: "http://other.example" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { host: "rebound.example" },
    { host: "127.0.0.1.rebound.example" },
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site" },
  ];
  for (const target of [HANDSHAKE, "/asset?path=images/board.svg"]) {
    expect((await request(url, target, { origin: url })).status).toBe(200);
    for (const headers of foreign)
      expect((await request(url, target, headers)).status, JSON.stringify(headers)).toBe(403);
  }
  expect((await request(url, `${HANDSHAKE}&j=0`)).status).toBe(403);
  await expect(TestScreen.open(url, { extraHeaders: { origin: "http://other.example" } })).rejects.toThrow();
  expect((await request(url, "/healthz")).headers["content-security-policy"]).toContain("frame-ancestors 'none'");
});

test("only pictures inside the procedure are served, and an SVG cannot run script", async () => {
  const root = scratchFolder({ "outside.svg": "outside", "p-sibling/a.svg": "outside" });
  const folder = path.join(root, "p");
  fs.cpSync(scratchFolder(questionProcedure()), folder, { recursive: true });
  fs.symlinkSync(path.join(root, "outside.svg"), path.join(folder, "link.svg"));
  fs.symlinkSync(path.join(folder, "procedure.yaml"), path.join(folder, "yaml.svg"));
  const { url } = await openStation({ folders: [folder] });
  const asset = (name: string) => request(url, `/asset?${new URLSearchParams({ path: name })}`);

  const picture = await asset("./images/board.svg");
  expect(picture.body).toBe(PICTURE);
  expect(picture.headers["content-security-policy"]).toMatch(/^sandbox; default-src 'none'/);
  const refused = [
    "../outside.svg",
    "..\\outside.svg",
    "../p-sibling/a.svg",
    path.join(root, "outside.svg"),
    "link.svg",
    "yaml.svg",
    "procedure.yaml",
    "images",
    "a\0.svg",
    "",
  ];
  for (const name of refused) expect((await asset(name)).status, name).toBe(404);
  for (const target of ["/../cli.js", "/%2e%2e/cli.js", "//cli.js"])
    expect((await request(url, target)).status).toBe(404);
});

test("a screen that is not at the station needs the pairing code, which cannot be guessed quickly", async () => {
  const dataFolder = scratchFolder({ "station.yaml": "network: {host_names: [bench.example]}" });
  const first = await openStation({ dataFolder });
  const afar = { host: "bench.example" };
  await expect(TestScreen.open(first.url, { extraHeaders: afar })).rejects.toMatchObject({
    data: { code: "pairing_required" },
  });
  expect((await request(first.url, "/asset?path=images/board.svg", afar)).status).toBe(401);
  expect((await request(first.url, "/asset?path=images/board.svg", { "x-forwarded-for": "192.0.2.1" })).status).toBe(
    401,
  );
  const paired = await request(first.url, "/pair", afar, { code: first.network?.pairingCode });
  const cookie = paired.headers["set-cookie"]?.[0]?.split(";")[0] ?? "";
  await first.close();

  const { url, network } = await openStation({ dataFolder });
  (await TestScreen.open(url, { extraHeaders: { ...afar, cookie } })).close();
  for (let tries = 0; tries < 5; tries++)
    expect((await request(url, "/pair", afar, { code: "wrong" })).status).toBe(401);
  expect((await request(url, "/pair", afar, { code: network?.pairingCode })).status).toBe(429);
});

test("a screen that falls behind is sent the latest value, and no backlog", async () => {
  const folder = scratchFolder({
    "procedure.yaml": `
name: Flood
unit: {part_number: {default_value: P-1}}
main:
  - name: Count
    typescript: count.ts
    ui: {components: [{key: n, type: text}, {key: go, type: switch}]}
`,
    "count.ts": `export default async ({ ui }) => {
  for (let n = 1; n <= 5000; n++) {
    ui.n = n;
    if (n % 100 === 0) await new Promise((resolve) => setTimeout(resolve, 2));
  }
};`,
  });
  const { screen: quick, url } = await openStation({ folders: [folder] });
  const slow = await TestScreen.open(url);
  const shown = (screen: TestScreen) => String(Object.values(screen.state.runs)[0]?.prompts[0]?.values.n);
  let catchUp = () => {};
  slow.gate = new Promise<void>((resolve) => (catchUp = resolve));
  await quick.scan("U-1");
  await eventually(() => shown(quick) === "5000");
  catchUp();
  await eventually(() => shown(slow) === "5000");
  const liveValues = slow.updates
    .flatMap((update) => Object.values(update.events ?? {}).flat())
    .filter(({ type }) => type === "ui_update");
  expect(liveValues.length).toBeLessThanOrEqual(1);
  slow.close();
});
