import { afterAll, beforeAll, expect, test } from "vitest";
import type { Procedure } from "../../core/format/procedure.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { loadProcedure } from "../../procedure/load.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { ensureHistory } from "./history.ts";
import { STORIES } from "./history-plan.ts";

let server: TestServer;
let procedure: Procedure;
let procedure_id: string;
beforeAll(async () => {
  server = await startTestServer();
  ({ procedure } = await loadProcedure(packagePath("examples", "power-board")));
  procedure_id = (await server.client.procedures.create({ name: procedure.name })).id;
  await ensureHistory(server.context, procedure, [procedure_id]);
}, 240_000);
afterAll(() => server.close());

test.each([
  ["rail_5v", "station", STORIES.driftingStation.name],
  ["efficiency", "batch", STORIES.badBatch.number],
  ["rail_3v3", "deployment", STORIES.helpfulDeployment.versionBefore],
])("%s is blamed on its story's %s, and on nothing else", async (measurement_name, by, label) => {
  const { findings } = await server.client.analytics.compare({
    procedure_id,
    phase_name: "Load regulation",
    measurement_name,
  });
  expect(findings.filter(({ explained }) => !explained)).toMatchObject([{ by, label: expect.stringMatching(label) }]);
});

test("the history is marked as simulated, and is not loaded again once some of it is deleted", async () => {
  const { client, context } = server;
  expect((await client.runs.list({ simulated: false })).data).toEqual([]);
  expect((await client.analytics.yield({ procedure_id })).units).toBeGreaterThan(800);
  const ids = (await client.runs.list({ limit: 1 })).data.map(({ id }) => id);
  await client.runs.delete({ ids });
  await ensureHistory(context, procedure, [procedure_id]);
  expect((await client.runs.list({ ids })).data).toEqual([]);
});
