import fs from "node:fs";
import { expect, test } from "vitest";
import { writeFiles } from "../support/scratch.ts";
import { PSU, procedureFolder, traceIn } from "./bench.ts";
import { eventsIn, jiglineIn, recordsIn, startRun } from "./command.ts";

const folderOf = (yaml: string, scene = {}) => procedureFolder("typescript", yaml, scene);
const ASK = `main:
  - name: Ask
    ui: {components: [{key: t, type: number_input, max: 12, bind: measurements.torque}]}
    measurements: [{name: Torque, max: 5}]`;

test("--count tests units in turn on one station plug, with one unbroken stream of events", async () => {
  const folder = folderOf(`plugs: [{name: PSU, @Probe, config: {label: psu}, scope: station}]
main: [{name: A, @fails_first}]`);
  const { code, events, records } = await startRun(folder, "--count", "3", "--serial", "SN-{n}", "--part", "PCB").ended;
  expect(records.map((record) => `${record.serial_number} ${record.outcome}`)).toEqual([
    "SN-1 FAIL",
    "SN-2 PASS",
    "SN-3 PASS",
  ]);
  expect([code, ...traceIn(folder)]).toEqual([1, "open psu", "failed", "close psu"]);
  expect(events.map((event) => event.seq)).toEqual([...events.keys()]);
  expect(events.slice(0, 3)).toMatchObject([
    { type: "run_started", procedure_id: "Test", protocol_version: "1.0" },
    { type: "plan", phases: [{ key: "a", name: "A" }] },
    { type: "identify_resolved", unit: { serial_number: "SN-1" }, slot_id: "default" },
  ]);
  expect(events.at(-1)).toMatchObject({ type: "run_finished", outcome: "PASS", exit_code: 0 });
});

test("standard input answers prompts, asks for the state, and hears of its mistakes", async () => {
  const run = startRun(folderOf(ASK));
  const [, request_id] = await run.waitFor(/"request_id":"([^"]+)"/);
  for (const line of ["{nope", "[]", { type: "dance" }, { type: "get_state" }]) run.send(line);
  for (const t of [99, 3]) run.send({ type: "ui_response", request_id, values: { t } });
  const { code, events } = await run.ended;
  const reasons = events.filter((event) => event.type === "ui_error").map((event) => event.reason);
  expect([code, ...reasons]).toEqual([0, "parse_error", "parse_error", "parse_error", "invalid_value"]);
  expect(events.find((event) => event.type === "state_snapshot")).toMatchObject({
    run_status: "running",
    active_ui_request: { request_id, components: [{ key: "t", is_input: true, max: 12 }] },
  });
  expect(events.map((event) => event.seq)).toEqual([...events.keys()]);
});

test("abort_run exits with 130, and force_stop ends a teardown that waits", async () => {
  const run = startRun(folderOf(`${ASK}\nteardown: [{name: T, @waits}]`));
  await run.waitFor(/ui_request/);
  run.send({ type: "abort_run" });
  await run.waitFor(/"waiting"/);
  run.send({ type: "force_stop" });
  expect(await run.ended).toMatchObject({ code: 130, records: [{ outcome: "ABORTED" }] });
});

test("a prompt that nobody can answer is an ERROR and not a hang", async () => {
  const folder = folderOf(ASK);
  const closed = await jiglineIn(folder, "run", "--json");
  expect([closed.code, closed.stdout]).toEqual([1, expect.stringContaining("--ui-values")]);
  const timed = await startRun(folder, "--ui-timeout", "0.05").ended;
  expect([timed.records[0]?.outcome, timed.events.some((event) => event.type === "ui_timeout")]).toEqual([
    "ERROR",
    true,
  ]);
});

test("identity comes from the flags, then the values file, then the defaults", async () => {
  const folder = folderOf(`unit: {revision_number: {default_value: C}}\n${ASK}`);
  writeFiles(folder, { "ui.yaml": "identify_unit: {serial_number: 000123, part_number: file}\nask: {t: 4}" });
  const { records } = await startRun(folder, "--ui-values", "ui.yaml", "--part", "flag").ended;
  expect(records).toMatchObject([
    { outcome: "PASS", serial_number: "000123", part_number: "flag", revision_number: "C" },
  ]);
});

test("--param wins over station.yaml, which wins over the procedure, and the station wires the plugs", async () => {
  const folder = folderOf(`parameters: {a: 1, b: 1, c: 1}\nplugs: [${PSU}]\nmain: [{name: A, @shows}]`, {
    typescript: "export function shows({ parameters, measurements }) { measurements.seen = { ...parameters }; }",
  });
  writeFiles(folder, { "data/station.yaml": "parameters: {b: 2, c: 2}\nplugs: {psu: {config: {label: bench}}}" });
  const { records } = await startRun(folder, "--param", "c=3").ended;
  expect(records[0]?.phases[0]?.measurements[0]?.measured_value).toEqual({ a: 1, b: 2, c: 3 });
  expect(traceIn(folder)[0]).toBe("open bench");
});

test.each([
  ["a broken procedure", "main: [{name: A, mesurements: []}]", [], /procedure\.yaml:2.*measurements/s],
  [
    "a serial that breaks its pattern",
    'unit: {serial_number: {pattern: "SN.*"}}\nmain: [{name: A}]',
    ["--serial", "x"],
    /serial_number/,
  ],
  ["an unwritable data folder", "main: [{name: A}]", ["--data", "lib.ts"], /journal cannot be written/],
  ["an unwritable report", "main: [{name: A}]", ["--junit", "lib.ts/x.xml"], /--junit/],
  ["a missing values file", "main: [{name: A}]", ["--ui-values", "none.json"], /none\.json/],
  ["an upload with no server", "main: [{name: A}]", ["--upload"], /--upload/],
])("%s is refused with exit code 2, between run_started and run_finished", async (_name, yaml, args, said) => {
  const { code, events, stderr } = await startRun(folderOf(yaml), ...args).ended;
  expect([code, ...events.map((event) => event.type)]).toEqual([2, "run_started", "run_crashed", "run_finished"]);
  expect([events[1]?.stderr_tail, stderr]).toEqual([expect.stringMatching(said), expect.stringMatching(said)]);
});

test("with no terminal the run is told in plain lines, and replay tells it the same", async () => {
  const folder = folderOf("main: [{name: Rail, @source, measurements: [{name: V, unit: V, max: 1}]}]");
  const run = await jiglineIn(
    folder,
    "run",
    "--record",
    "out/record.json",
    "--junit",
    "junit.xml",
    "--html",
    "report.html",
  );
  const [record] = recordsIn(folder, "out/record.json");
  expect([run.code, record?.serial_number, run.stdout]).toEqual([1, "UNKNOWN", expect.stringMatching(/Rail.*FAIL/s)]);
  expect(fs.readFileSync(`${folder}/junit.xml`, "utf8")).toContain("<failure");
  expect(fs.readFileSync(`${folder}/report.html`, "utf8")).toContain("Rail");
  expect(await jiglineIn(folder, "replay", record?.id ?? "")).toMatchObject({ code: 0, stdout: run.stdout });
  expect(eventsIn((await jiglineIn(folder, "replay", "--json")).stdout).at(-1)).toMatchObject({ outcome: "FAIL" });
  expect(await jiglineIn(folder, "replay", "procedure.yaml")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("journal"),
  });
});

test("--debug announces a port and turns timeouts off", async () => {
  const folder = folderOf("main: [{name: A, @naps, timeout: 1ms}]", {
    typescript: "export const naps = () => sleep(50);",
  });
  expect(await startRun(folder, "--debug", "--debug-port", "0").ended).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/127\.0\.0\.1:\d+/),
  });
});

test("--ui browser serves the operator screen while the run waits", async () => {
  const run = startRun(folderOf(ASK), "--ui", "browser", "--port", "0");
  const [url = ""] = await run.waitFor(/http:\/\/127\.0\.0\.1:\d+\S*/);
  await run.waitFor(/ui_request/);
  expect((await fetch(`${new URL(url).origin}/socket.io/?EIO=4&transport=polling`)).status).toBeLessThan(500);
  run.send({ type: "abort_run" });
  expect((await run.ended).code).toBe(130);
});

test("with no server, `requires` goes by the unit's latest run in the data folder, and then by its offline rule", async () => {
  const folder = folderOf("main: [{name: A, @fails_first}]");
  const later = "name: Later\nrequires: [Test]\nmain: [{name: A}]";
  writeFiles(folder, { "later.yaml": later, "lenient.yaml": `${later}\nrequires_offline: allow` });
  const codes: unknown[] = [];
  for (const file of ["later.yaml", "lenient.yaml", ".", "lenient.yaml", ".", "later.yaml"]) {
    codes.push((await jiglineIn(folder, "run", file, "--serial", "SN-1")).code);
  }
  expect(codes).toEqual([2, 0, 1, 2, 0, 0]);
});
