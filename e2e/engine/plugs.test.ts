import fs from "node:fs";
import { expect, test } from "vitest";
import { yieldRoleOf } from "../../core/run/yield-role.ts";
import { inBothLanguages, isWaiting, openBench, PSU, runOnce } from "./bench.ts";

const plug = (key: string, more = "", config = "") =>
  `{name: ${key}, @Probe, config: {label: ${key}, ${config}}, ${more}}`;
const TWO_SLOTS = "slots: [{name: Left}, {name: Right}]";

inBothLanguages((run, language) => {
  test("each scope has its lifetime, and plugs close in reverse order", async () => {
    const bench = await openBench(
      language,
      `plugs: [${plug("fixture", "uses: [psu]")}, ${plug("psu", "scope: station")}, ${plug("bus", "scope: execution")}, ${plug("dmm", "scope: phase")}]
main: [{name: A, @via_fixture}, {name: B, @reads, repeat: 2}]`,
    );
    const dmm = ["open dmm", "dmm read", "close dmm"];
    const unit = ["open bus", "open fixture", "psu on", ...dmm, ...dmm, "close fixture", "close bus"];
    expect((await bench.run()).outcome).toBe("PASS");
    await bench.run();
    await bench.engine.close();
    expect(bench.trace()).toEqual(["open psu", ...unit, ...unit, "close psu"]);
  });

  test("a plug that does not open is an ERROR, and teardown still reaches the others", async () => {
    const { record, story, trace } = await run(`plugs: [${plug("dmm", "", "fault: open")}, ${PSU}]
main: [{name: A, @powers}]
teardown: [{name: T, @unpowers}]`);
    expect(record).toMatchObject({ outcome: "ERROR", docstring: expect.stringContaining("no such port") });
    expect(record && yieldRoleOf(record)).toBe("trouble");
    expect(story).toEqual(["a SKIP not_run", "t PASS"]);
    expect(trace.slice(-3)).toEqual(["open psu", "psu off", "close psu"]);
  });

  test("a plug that does not close is an ERROR, and the others still close", async () => {
    const { outcome, trace } = await run(`plugs: [${PSU}, ${plug("dmm", "", "fault: close")}]\nmain: [{name: A, @ok}]`);
    expect([outcome, ...trace.slice(-2)]).toEqual(["ERROR", "close dmm", "close psu"]);
  });

  test("a host that dies is an ERROR even if the phase swallows it, and is replaced before teardown", async () => {
    const { outcome, trace } = await run(
      `plugs: [${PSU}]\nmain: [{name: A, @kills_plug}]\nteardown: [{name: T, @unpowers}]`,
    );
    expect([outcome, ...trace]).toEqual(["ERROR", "open psu", "open psu", "psu off", "close psu"]);
  });

  test("two slots never interleave on a shared plug, and each call is timed", async () => {
    const { trace, phases } = await run(`execution: {${TWO_SLOTS}, order: graph}
plugs: [${plug("psu", "scope: execution")}]
main: [{name: A, @interleaves}, {name: B, @interleaves}]`);
    expect(trace.slice(1, -1)).toEqual(Array(4).fill(["psu enter", "psu leave"]).flat());
    expect(phases[0]?.plug_calls).toMatchObject(
      Array(2).fill({ plug_key: "psu", method: "set", duration_ms: expect.any(Number) }),
    );
  });

  test("secrets reach the plug, and no event, record, journal or attachment", async () => {
    const { record, events, journal, state, measurement } = await run(
      `plugs: [${plug("psu", "", "port: COM1")}]\nmain: [{name: A, @leaks, measurements: [{name: Key, equals: other}]}]`,
      {
        engine: { plugConfig: { psu: { port: "COM7", key: { secret: "pin" } } }, secrets: { pin: "hunter2-é" } },
        typescript: `export async function leaks({ psu, log, measurements, attach, run }) {
  const key = await psu.setting("key");
  measurements.port = await psu.setting("port"); measurements.size = key.length; measurements.key = key;
  log.info("key " + key); run.metadata.key = key; attach.data(Buffer.from("key=" + key), "a.txt");
  throw new Error("refused " + key);
}`,
        python: `def leaks(psu, log, measurements, attach, run):
    key = psu.setting("key")
    measurements.port = psu.setting("port"); measurements.size = len(key); measurements.key = key
    log.info("key " + key); run.metadata["key"] = key; attach.data(("key=" + key).encode(), "a.txt")
    raise OSError("refused " + key)`,
      },
    );
    const files = [
      journal.fileOf(state.execution_id),
      journal.attachmentFile(state.execution_id, record?.attachments[0]?.id ?? ""),
    ];
    const written = files.map((file) => fs.readFileSync(file ?? "", "utf8"));
    expect(JSON.stringify([record, events, written])).not.toContain("hunter2");
    expect([measurement("port")?.measured_value, measurement("size")?.measured_value]).toEqual(["COM7", 9]);
    expect(record?.logs.map((log) => log.message)).toEqual(expect.arrayContaining(["using ***", "key ***"]));
  });
});

const run = (yaml: string, options = {}) => runOnce("typescript", yaml, options);

test("a call that hangs is a TIMEOUT, and its plug is opened again for teardown", async () => {
  const { outcome, trace } = await run(`plugs: [${PSU}]
main: [{name: A, @hangs_in_plug, timeout: 300ms}]
teardown: [{name: T, @unpowers}]`);
  expect([outcome, ...trace]).toEqual(["TIMEOUT", "open psu", "open psu", "psu off", "close psu"]);
});

test("calling a plug without its lease is an error; `uses` and `exclusive: false` allow it", async () => {
  const { story, phases } = await run(
    `execution: {on_first_failure: continue}
plugs: [${PSU}, ${plug("dmm", "exclusive: false")}]
main: [{name: A, @sly, for_each: [{key: psu}]}, {name: B, @sly, for_each: [{key: psu}], uses: [psu]}, {name: C, @sly, for_each: [{key: dmm}]}]`,
    { typescript: 'export async function sly(context) { await context[context.row.key].set("x"); }' },
  );
  expect(story).toEqual(["a ERROR", "b PASS", "c PASS"]);
  expect(phases[0]?.error).toContain("uses: [psu]");
});

test("a lease covers the plugs that a plug uses; waiting for it blocks no other phase and no timeout", async () => {
  const { story, trace, phases } = await run(
    `execution: {order: graph}
plugs: [${PSU}, ${plug("fixture", "uses: [psu]")}]
main:
  - {name: Holder, @holds, for_each: [{awaits: free}]}
  - {name: Gate, @meets, for_each: [{awaits: psu held}]}
  - {name: Waiter, @via_fixture, depends_on: [gate], timeout: 1s}
  - {name: Free, @dawdles, depends_on: [gate]}`,
    { typescript: 'export async function dawdles() { await sleep(1200); note("free"); }' },
  );
  expect(story.toSorted()).toEqual(["free PASS", "gate PASS", "holder PASS", "waiter PASS"]);
  expect(trace.indexOf("psu on")).toBeGreaterThan(trace.indexOf("free"));
  expect(phases.find(({ key }) => key === "waiter")?.waited_ms).toBeGreaterThan(0);
});

test("a restarted shared plug is an ERROR for each slot that had used it, and for no other", async () => {
  const { bySlot } = await run(
    `execution: {slots: [{name: Early}, {name: Killer}, {name: Late}], strategy: slot_first}
plugs: [${plug("psu", "scope: execution")}]
main: [{name: A, @by_slot}]`,
    {
      typescript:
        'export const by_slot = ({ run, psu }) => run.slot_id === "killer" ? kills_plug({ psu }) : powers({ psu });',
    },
  );
  expect(bySlot).toEqual({ early: "ERROR", killer: "ERROR", late: "PASS" });
});

test("a plug's background task that throws makes the run ERROR", async () => {
  const { record } = await run("plugs: [{name: Logger, @Logger}]\nmain: [{name: A, @starts}]", {
    typescript: `export class Logger { constructor({ tasks }) { this.tasks = tasks; } async start() { await this.tasks.run(boom).done; } }
export async function starts({ logger }) { await logger.start(); }`,
  });
  expect(record).toMatchObject({ outcome: "ERROR", docstring: expect.stringContaining("background task") });
});

test("only a force stop ends teardown, and plugs still close", async () => {
  const { story, trace, outcome } = await runOnce(
    "typescript",
    `plugs: [${PSU}, ${plug("dmm")}]\nmain: [{name: A}]\nteardown: [{name: T, @waits}, {name: U, @ok}]`,
    { on: (event, execution) => isWaiting(event) && execution.forceStop() },
  );
  expect([outcome, ...story]).toEqual(["ABORTED", "a PASS", "t ERROR aborted", "u SKIP not_run"]);
  expect(trace).toEqual(["open psu", "open dmm", "close dmm", "close psu"]);
});

test("tags pick among plugs, the first is the default, and a simulator marks the run", async () => {
  const yaml = `plugs:
  - {key: psu, name: Real, @Probe, config: {label: real}}
  - {key: psu, name: Model, @Probe, config: {label: model}, tags: [simulator]}
main: [{name: A, @powers}]`;
  expect((await run(yaml)).record).toMatchObject({ simulated: false, plugs: [{ key: "psu", name: "Real" }] });
  const { record, trace } = await run(yaml, { engine: { plugTags: ["simulator"] } });
  expect(record).toMatchObject({ simulated: true, plugs: [{ name: "Model", tags: ["simulator"] }] });
  expect([trace[1], record && yieldRoleOf(record)]).toEqual(["model on", "excluded"]);
});

test("a secret that the station lacks is refused before anything runs", async () => {
  await expect(run(`plugs: [${plug("psu", "", "key: {secret: pin}")}]\nmain: [{name: A}]`)).rejects.toMatchObject({
    code: "unknown_secret",
  });
});

test("a station plug whose background task has died is opened afresh for the next unit", async () => {
  const bench = await openBench(
    "typescript",
    "plugs: [{name: Logger, @Logger, scope: station}]\nmain: [{name: A, @starts}]",
    {
      typescript: `export class Logger {
  constructor({ tasks }) { this.tasks = tasks; note("open"); }
  async start() { if (!noted("died")) { note("died"); await this.tasks.run(boom).done; } }
}
export async function starts({ logger }) { await logger.start(); }`,
    },
  );
  const outcomes = [(await bench.run()).outcome, (await bench.run()).outcome, (await bench.run()).outcome];
  expect([...outcomes, ...bench.trace()]).toEqual(["ERROR", "PASS", "PASS", "open", "died", "open"]);
});

test("a slot's plug still opens after another slot has cost the shared plug that it uses a restart", async () => {
  const { bySlot } = await run(
    `execution: {${TWO_SLOTS}, strategy: slot_first}
plugs: [${plug("psu", "scope: execution")}, ${plug("fixture", "uses: [psu]")}]
main: [{name: A, @by_slot}]`,
    {
      typescript:
        'export const by_slot = ({ run, psu, fixture }) => run.slot_id === "left" ? kills_plug({ psu }) : fixture.power();',
    },
  );
  expect(bySlot).toEqual({ left: "ERROR", right: "PASS" });
});

test("a Python generator under @contextmanager opens and closes its plug", async () => {
  const { trace, outcome } = await runOnce("python", "plugs: [{name: PSU, @managed}]\nmain: [{name: A, @powers}]", {
    python: `import contextlib
@contextlib.contextmanager
def managed():
    yield Probe(label="psu")
    note("released")`,
  });
  expect([outcome, ...trace]).toEqual(["PASS", "psu on", "released"]);
});
