import { afterAll, beforeAll, expect, test } from "vitest";
import { runJigline } from "../support/command.ts";
import { measuredRun, powerPhase } from "../support/measured-runs.ts";
import { startTestServer, type TestServer } from "../support/server.ts";
import { ADMIN } from "../support/server-command.ts";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  const { id } = await server.client.procedures.create({ name: "Board" });
  for (const [at, value] of [3.28, 3.3, 3.32, 3.5].entries())
    await server.client.runs.create(measuredRun(id, at + 1, [powerPhase(value)], { batch_number: `Lot ${at % 2}` }));
});
afterAll(() => server.close());

const run = (...args: string[]) =>
  runJigline([...args, "--procedure", "board"], {
    env: { ...process.env, JIGLINE_SERVER: server.url, JIGLINE_API_KEY: ADMIN.apiKey },
  });

test("yield prints the figures, and each group when asked", async () => {
  const { stdout } = await run("yield", "--by", "batch");
  expect(stdout).toMatch(/First-pass yield +75%/);
  expect(stdout).toMatch(/Lot 1 +2 +50%/);
});

test("capability keeps to the chosen runs, and names the measurements when asked for one that is not there", async () => {
  const { stdout } = await run("capability", "--until", "2026-03-04", "--json");
  expect(JSON.parse(stdout).data).toMatchObject([
    { measurement_name: "rail", all: { n: 3, ppk: expect.closeTo(5 / 3, 9) } },
  ]);
  expect(await run("capability", "--measurement", "volts")).toMatchObject({
    stderr: expect.stringContaining("rail (Power)"),
  });
});
