import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { Journal } from "../../station-agent/journal/journal.ts";
import { scratchFolder } from "../support/scratch.ts";
import { isWaiting, openBench, runOnce } from "./bench.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const TWO = "main: [{name: A, @source, measurements: [{name: V, max: 3}]}, {name: B}]\nteardown: [{name: T, @ok}]";
const diskFull = () => Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" });

async function journalOf(yaml: string) {
  const { journal, state } = await runOnce("typescript", yaml);
  return { id: state.execution_id, bytes: fs.readFileSync(journal.fileOf(state.execution_id) ?? "") };
}

function outboxWith(id: string, bytes: Uint8Array | string): Journal {
  return new Journal(scratchFolder({ [`station/journal/outgoing/${id}.jsonl`]: bytes }));
}

test("an event is in the journal before it is shown, and a verdict is synced", async () => {
  const bench = await openBench("typescript", TWO);
  const syncedSizes: number[] = [];
  const sync = fs.fdatasync;
  vi.spyOn(fs, "fdatasync").mockImplementation((descriptor, done) => {
    const { size } = fs.fstatSync(descriptor);
    sync(descriptor, (error) => {
      syncedSizes.push(size);
      done(error);
    });
  });
  const broken: string[] = [];
  await bench.run({
    on(event, { id }) {
      const stored = fs.readFileSync(bench.journal.fileOf(id) ?? "");
      if (!stored.includes(JSON.stringify(event))) broken.push(`${event.type} was not written`);
      if (event.type === "run_finished" && !syncedSizes.includes(stored.length)) broken.push("not synced");
    },
  });
  expect(broken).toEqual([]);
});

test("a long phase's events are synced while it still runs", async () => {
  const bench = await openBench("typescript", "main: [{name: A, @released}]");
  const sync = fs.fdatasync;
  vi.spyOn(fs, "fdatasync").mockImplementation((descriptor, done) => {
    bench.note("release");
    sync(descriptor, done);
  });
  expect((await bench.run()).outcome).toBe("PASS");
});

test("if the journal cannot be written, no run starts", async () => {
  const bench = await openBench("typescript", TWO);
  fs.writeFileSync(path.join(bench.folder, "data"), "a file in the folder's place");
  await expect(bench.run()).rejects.toMatchObject({ code: "journal_unwritable", suggestion: expect.any(String) });
  expect(bench.trace()).toEqual([]);
});

test("a disk that fills makes the run ERROR, runs teardown, and loses nothing once there is room", async () => {
  const bench = await openBench(
    "typescript",
    `main: [{name: W, @released}, {name: B}]\nteardown: [{name: T, @source}]`,
  );
  const { story, record, measurement } = await bench.run({
    on(event, _execution, note) {
      if (event.type === "measurement_recorded") vi.restoreAllMocks();
      if (!isWaiting(event)) return;
      note("release");
      vi.spyOn(fs, "writeSync").mockImplementation(() => {
        throw diskFull();
      });
    },
  });
  expect(record).toMatchObject({ outcome: "ERROR", docstring: expect.stringContaining("no space left") });
  expect([story.at(-1), measurement("v")?.measured_value]).toEqual(["t PASS", 2]);
  expect((await bench.journal.read(record?.execution_id ?? ""))?.recovered).toBe(false);
});

test("on a disk that stays full, the verdict that is shown is the one in the journal, and no further run starts", async () => {
  const bench = await openBench(
    "typescript",
    `main: [{name: W, @released}, {name: B}]\nteardown: [{name: T, @source}]`,
  );
  const reserve = path.join(bench.journal.folder, "reserve");
  const { writeSync } = fs;
  const { record } = await bench.run({
    on(event, _execution, note) {
      if (!isWaiting(event)) return;
      note("release");
      vi.spyOn(fs, "writeSync").mockImplementation((...write) => {
        if (fs.existsSync(reserve)) throw diskFull();
        return writeSync(...write);
      });
    },
  });
  expect(record?.outcome).toBe("ERROR");
  expect(await bench.journal.read(record?.execution_id ?? "")).toMatchObject({
    recovered: false,
    records: [{ outcome: "ERROR" }],
  });
  vi.spyOn(fs, "writeFileSync").mockImplementation(() => {
    throw diskFull();
  });
  await expect(bench.run()).rejects.toMatchObject({ code: "journal_unwritable" });
});

test("a PASS that cannot be synced is neither shown nor left in the journal", async () => {
  const bench = await openBench("typescript", TWO);
  vi.spyOn(fs, "fdatasync").mockImplementation((_descriptor, done) => done(diskFull()));
  const { eventsOf, state } = await bench.run();
  expect(eventsOf("run_finished").map((event) => event.outcome)).toEqual(["ERROR"]);
  expect((await bench.journal.read(state.execution_id))?.records[0]?.outcome).toBe("ERROR");
});

test("a step of the wall clock cannot put the end before the start", async () => {
  const { record } = await runOnce("typescript", TWO, {
    on: (event) => event.type === "plan" && vi.useFakeTimers({ toFake: ["Date"], now: 0 }),
  });
  const times = [
    record?.started_at,
    ...(record?.phases ?? []).flatMap((each) => [each.started_at, each.ended_at]),
    record?.ended_at,
  ];
  expect(times).toEqual(times.toSorted());
});

test("a journal cut anywhere folds to a record that is never PASS and keeps all that was measured", async () => {
  const { id, bytes } = await journalOf(TWO);
  const lineEnds = [...bytes.keys()].filter((index) => bytes[index] === 0x0a);
  const endOf = (type: string) => bytes.indexOf(0x0a, bytes.indexOf(type));
  for (const cut of lineEnds.slice(1).flatMap((end) => [end - 9, end, end + 1])) {
    if (cut >= bytes.length - 1) continue;
    const journal = outboxWith(id, bytes.subarray(0, cut));
    const first = await journal.read(id);
    expect(first?.records.map((record) => record.outcome)).toEqual(
      cut >= endOf("identify_resolved") ? ["ABORTED"] : [],
    );
    if (cut >= endOf("measurement_recorded"))
      expect(first?.records[0]?.phases[0]?.measurements[0]?.measured_value).toBe(2);
    expect((await journal.read(id))?.records).toEqual(first?.records);
  }
});

test("a value that had failed before the crash makes the recovered run FAIL", async () => {
  const { id, bytes } = await journalOf(TWO.replace("max: 3", "max: 1"));
  const cut = bytes.indexOf(0x0a, bytes.indexOf("measurement_recorded")) + 1;
  const zeros = Buffer.concat([bytes.subarray(0, cut), Buffer.alloc(4096)]);
  const [record] = (await outboxWith(id, zeros).read(id))?.records ?? [];
  expect(record).toMatchObject({
    outcome: "FAIL",
    phases: [{ ending: "aborted" }, { ending: "not_run" }, { ending: "not_run" }],
  });
});

test("a PASS whose journal has a damaged line is delivered as ERROR", async () => {
  const { id, bytes } = await journalOf(TWO);
  const journal = outboxWith(id, bytes.toString().replace('"measurement_recorded"', '"measurement_rec\u0001'));
  expect((await journal.read(id))?.records[0]?.outcome).toBe("ERROR");
  expect(await journal.read(id)).toMatchObject({ recovered: false, records: [{ outcome: "ERROR" }] });
});

test("a newer journal is refused and left untouched", async () => {
  const text = '{"type":"journal","format_version":2}\n{"type":"new"}';
  const journal = outboxWith("x", text);
  await expect(journal.read("x")).rejects.toMatchObject({ code: "newer_format" });
  expect(fs.readFileSync(journal.fileOf("x") ?? "", "utf8")).toBe(text);
});

test("a run is in the outbox when its verdict shows, and pruning removes only delivered ones", async () => {
  const bench = await openBench("typescript", "main: [{name: A}]");
  const ids: string[] = [];
  for (let unit = 0; unit < 3; unit++) ids.push((await bench.run({ start: { upload: true } })).state.execution_id);
  expect(await bench.journal.outgoing()).toEqual(ids);
  for (const id of ids.slice(1)) await bench.journal.markDelivered(id);
  expect(await bench.journal.prune({ days: 30, runs: 1 })).toBe(1);
  expect(await bench.journal.all()).toEqual([ids[0], ids[2]]);
  await bench.journal.prune({ days: 0, runs: 0 });
  expect(await bench.journal.all()).toEqual([ids[0]]);
});
