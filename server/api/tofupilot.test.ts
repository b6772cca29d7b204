// What TofuPilot's Python client, and the scripts written for it, count on beyond the shapes of the table.
import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { NIL_ID } from "../../core/api/fields.ts";
import { phaseOf, runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestCaller, type TestServer } from "../../e2e/support/server.ts";
import { ADMIN } from "../../e2e/support/server-command.ts";

let server: TestServer;
let admin: TestServer["client"];
let station: TestCaller;
let procedure_id: string;
beforeAll(async () => {
  server = await startTestServer();
  admin = server.client;
  procedure_id = (await admin.procedures.create({ name: "Final test" })).id;
  station = await server.addStation([procedure_id]);
  await admin.parts.create({ number: "Case" });
});
afterAll(() => server.close());

const caseNumbered = (serial_number: string) => ({ serial_number, part_number: "Case", revision_number: "A" });
const refused = (code: string, words = "") => ({ code, message: expect.stringContaining(words) });

test("a script links a station at TofuPilot's own address", async () => {
  const { id, client } = await server.addStation();
  await admin.stations.link_by_trpc({ json: { id, procedure_id } });
  expect((await client.stations.get_current()).procedures).toMatchObject([{ id: procedure_id }]);
});

test("a run has the fields that the newest client requires, sent or not", async () => {
  const bare = await admin.runs.create(runOf(procedure_id, { phases: [phaseOf("Plain")] }));
  expect(await admin.runs.get(bare)).toMatchObject({
    ...{ execution_id: null, slot_name: null, config: [], secrets: [] },
    phases: [{ sequence_path: null }],
  });
  const secret = { key: "TOKEN", version: 2, value: "hunter2" };
  const full = await admin.runs.create(
    runOf(procedure_id, {
      ...{ execution_id: "start-1", slot_name: "Left", config: [{ key: "GAIN", value: 1.5 }], secrets: [secret] },
      phases: [phaseOf("Zero", [], { sequence_path: "calibrate" })],
    }),
  );
  expect(await admin.runs.get(full)).toMatchObject({
    ...{ execution_id: "start-1", slot_name: "Left" },
    config: [{ key: "GAIN", value: 1.5, variable_id: null, version: null, source: null }],
    secrets: [{ key: "TOKEN", version: 2 }],
  });
  expect((await admin.phases.list({ procedure_id, ids: [full.id] })).data).toMatchObject([
    { sequence_path: "calibrate" },
  ]);
  expect(JSON.stringify(await admin.runs.get_record(full))).not.toContain("hunter2");
});

test.each([
  [ADMIN.email, { email: ADMIN.email }],
  ["Operator 1", { id: NIL_ID, name: "Operator 1", email: null }],
  ["nobody@example.com", null],
])("operated_by %s comes back", async (operated_by, shown) => {
  const run = await admin.runs.create(runOf(procedure_id, { operated_by }));
  expect(await admin.runs.get(run)).toMatchObject({ operator: operated_by, operated_by: shown });
});

test("a station changes and assembles its own units, and the answer names the sub-unit", async () => {
  const { units } = station.client;
  await units.create(caseNumbered("Made here"));
  await admin.runs.create(runOf(procedure_id, { serial_number: "Tested here" }));
  const child = await admin.units.create(caseNumbered("Bought in"));
  for (const serial_number of ["Made here", "Tested here"]) {
    await units.update({ serial_number, metadata: { sealed: true } });
    const pair = { serial_number, child_serial_number: "Bought in" };
    expect([await units.add_child(pair), await units.remove_child(pair)]).toEqual([child, child]);
    const { id } = await units.create_attachment({ serial_number, name: "label.png" });
    expect(await units.delete_attachment({ serial_number, ids: [id] })).toEqual({ ids: [id] });
  }
});

test("a station cannot change another line's unit, or delete a person's attachment", async () => {
  const { units } = station.client;
  const serial_number = "Elsewhere";
  await admin.runs.create(runOf((await admin.procedures.create({ name: "Other line" })).id, { serial_number }));
  const attempts = [
    () => units.update({ serial_number, sample: "golden" }),
    () => units.add_child({ serial_number, child_serial_number: "Bought in" }),
    () => units.remove_child({ serial_number, child_serial_number: "Bought in" }),
    () => units.delete_attachment({ serial_number, ids: [randomUUID()] }),
  ];
  for (const attempt of attempts) await expect(attempt()).rejects.toMatchObject(refused("forbidden", serial_number));
  await units.create(caseNumbered("Certified"));
  const { id } = await admin.units.create_attachment({ serial_number: "Certified", name: "certificate.pdf" });
  await expect(units.delete_attachment({ serial_number: "Certified", ids: [id] })).rejects.toMatchObject(
    refused("not_found"),
  );
});

test("each key can find whom it stands for, and a station sees only the people behind its procedures", async () => {
  await server.addUser("engineer");
  const user = await admin.users.get_current();
  expect(await admin.account.whoami()).toMatchObject({ type: "user", user: { id: user.id }, station: null });
  expect(await station.client.account.whoami()).toMatchObject({ type: "station", station: { id: station.id } });
  expect(await station.client.users.list()).toEqual([user]);
  expect(await station.client.users.list({ current: true })).toEqual([]);
  await expect(station.client.stations.get({ id: randomUUID() })).rejects.toMatchObject(refused("not_found"));
});

test("a station's script is told of a missing part, while its agent's record is never refused for one", async () => {
  const { runs } = station.client;
  await expect(runs.create(runOf(procedure_id, { part_number: null }))).rejects.toMatchObject(
    refused("part_number_missing", "part number"),
  );
  const stored = await runs.create(runOf(procedure_id, { part_number: null, format_version: 1 }));
  expect((await runs.get(stored)).unit.part.number).toBe("UNKNOWN");
});

test("a unit of an unknown part is refused by its revision's name too", async () => {
  await expect(admin.units.create({ ...caseNumbered("Stray"), part_number: "None" })).rejects.toMatchObject(
    refused("not_found", 'Revision "A": part "None" not found'),
  );
});

test("a batch made by itself has a plain number, while a run may name any", async () => {
  await admin.batches.create({ number: "Los_Ü.7:a+b-1" });
  await expect(admin.batches.create({ number: "LOT/7" })).rejects.toMatchObject(refused("invalid_argument", "letters"));
  await admin.runs.create(runOf(procedure_id, { batch_number: "LOT/7" }));
  expect((await admin.batches.get({ number: "LOT/7" })).unit_count).toBe(1);
});
