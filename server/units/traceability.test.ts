import { afterAll, beforeAll, expect, test } from "vitest";
import { onDay, type RunInput, runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";

let server: TestServer;
let client: TestServer["client"];
let procedure: string;
beforeAll(async () => {
  server = await startTestServer();
  client = server.client;
  procedure = (await client.procedures.create({ name: "Final test" })).id;
});
afterAll(() => server.close());

const store = async (fields: Partial<RunInput>) => (await client.runs.create(runOf(procedure, fields))).id;
const taken = { code: "already_exists", message: expect.stringContaining("already exists") };
const gone = { code: "not_found", message: expect.stringContaining("not found") };

test("numbers are unique without regard to case, on create and on rename", async () => {
  await client.parts.create({ number: "Frame", name: "Main frame" });
  await client.parts.create({ number: "Lid" });
  await client.revisions.create({ part_number: "FRAME", number: "b" });
  await client.batches.create({ number: "Week-1" });
  await client.batches.create({ number: "Week-2" });
  await client.versions.create({ procedure_id: procedure, tag: "v1" });
  for (const serial_number of ["Fr-1", "Fr-2"])
    await client.units.create({ serial_number, part_number: "frame", revision_number: "a" });
  const clashes = [
    () => client.parts.create({ number: "FRAME" }),
    () => client.parts.update({ number: "lid", new_number: "frame" }),
    () => client.revisions.create({ part_number: "frame", number: "B" }),
    () => client.revisions.update({ part_number: "frame", revision_number: "a", number: "B" }),
    () => client.batches.create({ number: "WEEK-1" }),
    () => client.batches.update({ number: "week-2", new_number: "week-1" }),
    () => client.versions.create({ procedure_id: procedure, tag: "V1" }),
    () => client.units.create({ serial_number: "FR-1", part_number: "Lid", revision_number: "A" }),
    () => client.units.update({ serial_number: "fr-2", new_serial_number: "fr-1" }),
  ];
  for (const clash of clashes) await expect(clash()).rejects.toMatchObject(taken);
  expect(await client.revisions.get({ part_number: "frame", revision_number: "A" })).toMatchObject({
    part: { name: "Main frame" },
    unit_count: 2,
  });
});

test("a changed unit keeps its runs as tested, and the audit log has the old values", async () => {
  const id = await store({
    serial_number: "OLD",
    part_number: "Probe",
    batch_number: "First",
    unit_metadata: { a: 1, b: 2 },
  });
  await client.revisions.create({ part_number: "Probe", number: "B" });
  const unit = await client.units.update({
    serial_number: "old",
    new_serial_number: "NEW",
    revision_number: "b",
    batch_number: "Second",
    metadata: { a: null },
  });
  expect(await client.units.get({ serial_number: "new" })).toMatchObject({
    part: { revision: { number: "B" } },
    created_during: { id },
  });
  expect(await client.batches.get({ number: "second" })).toMatchObject({ units: [{ serial_number: "NEW" }] });
  expect(await client.runs.get_record({ id })).toMatchObject({
    unit: { serial_number: "NEW", batch: { number: "First" } },
    record: { serial_number: "OLD" },
  });
  const [entry] = (await client.audit.list({ subject_ids: [unit.id] })).data;
  expect(entry?.details).toMatchObject({ serial_number: { from: "OLD", to: "NEW" } });
  expect(entry?.details?.metadata).toEqual({ from: { a: 1, b: 2 }, to: { b: 2 } });
});

test("the tree shows what a unit is in, what it holds and where it has been", async () => {
  await store({ serial_number: "CELL", outcome: "FAIL" });
  await store({ serial_number: "SCRAP", sub_units: ["CELL"], ...onDay(3) });
  await store({ serial_number: "PACK", sub_units: ["CELL"], ...onDay(4) });
  await store({ serial_number: "DRONE" });
  await client.units.add_child({ serial_number: "drone", child_serial_number: "pack" });
  expect(await client.units.get_tree({ serial_number: "CELL" })).toMatchObject({
    ancestors: [{ serial_number: "PACK" }, { serial_number: "DRONE" }],
    fitted_in: [{ serial_number: "PACK" }, { serial_number: "SCRAP" }],
  });
  expect((await client.units.get_tree({ serial_number: "DRONE" })).descendants).toMatchObject([
    { serial_number: "PACK" },
    { last_outcome: "FAIL" },
  ]);
  await expect(
    client.units.remove_child({ serial_number: "DRONE", child_serial_number: "CELL" }),
  ).rejects.toMatchObject({ code: "invalid_argument", message: expect.stringContaining('is not a child of "DRONE"') });
  await client.units.remove_child({ serial_number: "DRONE", child_serial_number: "PACK" });
  expect((await client.units.get({ serial_number: "PACK" })).parent).toBeNull();
});

test("two callers cannot each add half of a cycle", async () => {
  await Promise.all([store({ serial_number: "YIN" }), store({ serial_number: "YANG" })]);
  const results = await Promise.allSettled([
    client.units.add_child({ serial_number: "YIN", child_serial_number: "YANG" }),
    client.units.add_child({ serial_number: "YANG", child_serial_number: "YIN" }),
  ]);
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  await expect(store({ serial_number: "YIN", sub_units: ["YIN"] })).rejects.toMatchObject({ argument: "sub_units" });
});

test("deleting a part takes its units and runs, and each leaves an audit entry", async () => {
  const id = await store({ serial_number: "DOOMED", part_number: "Prototype" });
  const { revisions } = await client.parts.get({ number: "prototype" });
  expect((await client.parts.delete({ number: "prototype" })).deletedRevisionIds).toEqual([revisions[0]?.id]);
  await expect(client.runs.get({ id })).rejects.toMatchObject(gone);
  const actions = (await client.audit.list({ limit: 4 })).data.map(({ action }) => action);
  expect(actions).toEqual(["part.deleted", "revision.deleted", "unit.deleted", "run.deleted"]);
});

test("a part goes with its last revision, while a batch leaves its runs and a used version stays", async () => {
  await client.parts.create({ number: "Brief" });
  await client.revisions.delete({ part_number: "Brief", revision_number: "A" });
  await expect(client.parts.get({ number: "Brief" })).rejects.toMatchObject(gone);
  const id = await store({ batch_number: "Typo", procedure_version: "2.0" });
  await client.batches.delete({ number: "typo" });
  expect((await client.runs.get({ id })).unit.batch).toBeNull();
  const version = { procedure_id: procedure, tag: "2.0" };
  expect((await client.versions.get(version)).run_count).toBe(1);
  await expect(client.versions.delete(version)).rejects.toMatchObject({ code: "conflict" });
  await client.runs.delete({ ids: [id] });
  await client.versions.delete(version);
});

test("a procedure's repository password is encrypted, shown nowhere, and dropped with the address", async () => {
  const { id } = await client.procedures.create({ name: "100% test" });
  const credential = async () =>
    (await server.context.db.procedure.findUniqueOrThrow({ where: { id } })).repository_credential;
  await client.procedures.update({
    id,
    repository_url: "https://ci:hunter2@gitlab.example.com/hw/board.git",
    autoPushEnabled: false,
  });
  const shown = [
    await client.procedures.list({ search_query: "%" }),
    await client.audit.list({ subject_ids: [id] }),
    await credential(),
  ];
  expect(shown[0]).toMatchObject({
    data: [{ autoPushEnabled: false, linkedRepository: { fullName: "hw/board", provider: "gitlab" } }],
  });
  expect(JSON.stringify(shown)).not.toContain("hunter2");
  expect(server.context.secrets.decrypt((await credential()) as string)).toBe("ci:hunter2");
  await client.procedures.update({ id, repository_url: "https://example.com/other.git" });
  expect(await credential()).toBeNull();
});

test("deleting a procedure takes its runs and leaves their units", async () => {
  const { id } = await client.procedures.create({ name: "Old" });
  await server.addStation([id]);
  await client.runs.create(
    runOf(id, {
      serial_number: "SURVIVOR",
      phases: [{ name: "p", outcome: "PASS", ...onDay(1), measurements: [{ name: "m", outcome: "PASS" }] }],
    }),
  );
  expect(await client.procedures.get({ id })).toMatchObject({
    runs_count: 1,
    stations: [{}],
    recent_runs: [{ unit: { serial_number: "SURVIVOR" } }],
  });
  await client.procedures.delete({ id });
  expect(await client.units.get({ serial_number: "SURVIVOR" })).toMatchObject({ last_run: null, created_during: null });
});

test("the audit log is searched and exported, and no cell is a formula", async () => {
  await client.parts.create({ number: '=HYPERLINK("x";1)' });
  expect((await client.audit.list({ search_query: "hyperlink", actions: ["part"] })).data).toMatchObject([
    { actor: { name: "admin@example.com" } },
  ]);
  expect(await (await client.audit.export({ search_query: "hyperlink" })).text()).toContain(`,"'=HYPERLINK(""x"";1)",`);
  await server.context.db.auditEntry.createMany({
    data: Array.from({ length: 2500 }, () => ({ actor_kind: "system", actor_name: "Test", action: "bulk.made" })),
  });
  const lines = (await (await client.audit.export({ actions: ["bulk.made"], format: "jsonl" })).text())
    .trim()
    .split("\n");
  expect([lines.length, new Set(lines).size]).toEqual([2500, 2500]);
});
