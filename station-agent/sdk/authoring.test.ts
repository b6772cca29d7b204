import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Bench, inLanguage, isRunning, LANGUAGES } from "../../e2e/support/workers.ts";

const TYPESCRIPT = `import assert from "node:assert/strict";
import { allOf, deadline, firstOf, retry, retrying, sleep, testPhase } from "jigline";
export async function steps({ step }) {
  await step("Outer", { expected: "5 V" }, async (current) => {
    step("Optional", () => step.skip("not fitted"));
    await step("Inner", async () => {});
    current.actual = "5.02 V";
  });
  step("Check", () => assert.ok(false, "dark"));
}
export const counts = () => sleep("20ms", "Settling");
export async function retries({ measurements, phase }) {
  let calls = 0;
  const flaky = () => { if (++calls % 3) throw new RangeError("busy"); return calls; };
  measurements.seen = [await retry(flaky, { delay: 1 }), await retrying(flaky, { on: ["RangeError"] })()];
  await assert.rejects(retry(flaky, { attempts: 2 }), /busy/);
  calls = 0;
  await assert.rejects(retry(flaky, { on: [TypeError] }), /busy/);
  await retry(() => { measurements.calls = ++calls; phase.fail("final"); });
}
export async function limits({ measurements }) {
  measurements.quick = await deadline("1m", () => 7);
  await assert.rejects(deadline(20, () => sleep("10m")), { name: "TimeoutError" });
  await assert.rejects(deadline(1, () => { const until = Date.now() + 20; while (Date.now() < until); }), { name: "TimeoutError" });
}
export async function races({ measurements, log }) {
  const slow = async () => { try { await sleep(600000); } finally { log.info("cancelled"); } };
  measurements.first = await firstOf(slow, () => sleep(50).then(() => "quick"));
  measurements.all = await allOf(() => sleep(10).then(() => 1), () => 2);
  await assert.rejects(allOf(slow, async () => { await sleep(50); throw new Error("broke"); }), /broke/);
}
export async function background({ tasks, measurements }) {
  let beats = 0;
  tasks.every(5, () => beats++, { maxPeriod: "1m" });
  tasks.run(() => sleep(600000));
  tasks.spawn("sh", ["-c", "echo $$; touch typescript.up; exec sleep 600"]);
  const fs = await import("node:fs");
  while (beats < 3 || !fs.existsSync("typescript.up")) await sleep(5);
  measurements.pid = process.pid;
}
export async function taskThrows({ tasks }) { tasks.run(() => { throw new Error("fan"); }); await sleep(600000); }
export async function taskOverruns({ tasks }) { tasks.every(5, () => sleep(30)); await sleep(600000); }
export async function taskExits({ tasks }) { tasks.spawn("sh", ["-c", "exit 4"]); await sleep(600000); }
export function stubborn({ tasks, measurements }) {
  tasks.run(() => new Promise(() => {}), { name: "deaf" });
  measurements.pid = process.pid;
}
export async function unitTests() {
  const measure = async ({ dmm, ui, first, measurements, phase }) => {
    measurements.volts = (await dmm.read()) * (await ui.gain) + first.offset;
    phase.fail("high");
  };
  const { ending, reason, measurements } = await testPhase(measure, {
    plugs: { dmm: { read: () => 2 } }, answers: { gain: 3 }, finished: { first: { offset: 1 } },
  });
  return { ending, reason, measurements };
}`;

const PYTHON = `import os, threading, time
from unittest import TestCase
from jigline import all_of, deadline, first_of, retry, retrying, sleep
raises = TestCase().assertRaises
def steps(step):
    with step("Outer", expected="5 V") as current:
        with step("Optional"): step.skip("not fitted")
        with step("Inner"): pass
        current.actual = "5.02 V"
    with step("Check"): assert False, "dark"
def counts(): sleep("20ms", "Settling")
def retries(measurements, phase):
    calls = []
    def flaky():
        calls.append(1)
        if len(calls) % 3: raise ValueError("busy")
        return len(calls)
    measurements.seen = [retry(flaky, delay=0.001), retrying(on="ValueError")(flaky)()]
    with raises(ValueError): retry(flaky, attempts=2)
    calls.clear()
    with raises(ValueError): retry(flaky, on=(TypeError,))
    def final():
        calls.append(1); measurements.calls = len(calls); phase.fail("final")
    retry(final)
def limits(measurements):
    measurements.quick = deadline("1m", lambda: 7)
    with raises(TimeoutError): deadline(0.02, lambda: sleep("10m"))
    with raises(TimeoutError), deadline(0.02): time.sleep(600)
def races(measurements, log):
    def slow():
        try: sleep(600)
        finally: log.info("cancelled")
    def broken(): sleep(0.05); raise ValueError("broke")
    measurements.first = first_of(slow, lambda: sleep(0.05) or "quick")
    measurements.all = all_of(lambda: sleep(0.01) or 1, lambda: 2)
    with raises(ValueError): all_of(slow, broken)
def background(tasks, measurements):
    beats = []
    def endless():
        while True: time.sleep(0.01)
    tasks.every(0.005, beats.append, 1, max_period="1m")
    tasks.run(endless)
    tasks.run(lambda signal: signal.wait())
    tasks.spawn(["sh", "-c", "echo $$; touch python.up; exec sleep 600"])
    while len(beats) < 3 or not os.path.exists("python.up"): sleep(0.005)
    measurements.pid = os.getpid()
def taskThrows(tasks):
    def fan(): raise Exception("fan")
    tasks.run(fan); time.sleep(600)
def taskOverruns(tasks): tasks.every(0.005, time.sleep, 0.03); time.sleep(600)
def taskExits(tasks): tasks.spawn("sh", ["-c", "exit 4"]); time.sleep(600)
def stubborn(tasks, measurements):
    tasks.run(threading.Event().wait, name="deaf"); time.sleep(0.05)
    measurements.pid = os.getpid()
def unitTests():
    from jigline.testing import run_phase
    class Dmm:
        def read(self): return 2
    def measure(dmm, ui, first, measurements, phase):
        measurements.volts = dmm.read() * ui.gain + first.offset
        phase.fail("high")
    result = run_phase(measure, plugs={"dmm": Dmm()}, answers={"gain": 3}, finished={"first": {"offset": 1}})
    return {"ending": result.ending, "reason": result.reason, "measurements": result.measurements}`;

let bench: Bench;
beforeAll(async () => {
  bench = await Bench.start({ "phases.ts": TYPESCRIPT, "phases.py": PYTHON });
});
afterAll(() => bench.workers.close());

describe.each(LANGUAGES)("in %s", (language) => {
  const phase = inLanguage(language, "phases");

  test("steps nest, can be skipped, and fail their phase", async () => {
    const { end, reports } = await bench.run(phase("steps"));
    expect(end).toMatchObject({ kind: "fail", reason: "dark" });
    expect(reports).toEqual([
      { type: "step_started", step: 1, name: "Outer", expected: "5 V" },
      { type: "step_started", step: 2, parent: 1, name: "Optional" },
      { type: "step_finished", step: 2, outcome: "SKIP", reason: "not fitted" },
      { type: "step_started", step: 3, parent: 1, name: "Inner" },
      { type: "step_finished", step: 3, outcome: "PASS" },
      { type: "step_finished", step: 1, outcome: "PASS", actual: "5.02 V" },
      { type: "step_started", step: 4, name: "Check" },
      { type: "step_finished", step: 4, outcome: "FAIL", reason: "dark" },
    ]);
  });

  test("a sleep shows its countdown", async () => {
    expect((await bench.run(phase("counts"))).reports).toEqual([
      { type: "countdown", label: "Settling", duration_ms: 20 },
      { type: "countdown", label: "Settling", duration_ms: null },
    ]);
  });

  test("retry keeps to its attempts and its errors, and never retries phase.fail", async () => {
    const { end, values } = await bench.run(phase("retries"));
    expect([end, values]).toEqual([
      { kind: "fail", reason: "final" },
      { seen: [3, 6], calls: 2 },
    ]);
  });

  test("a deadline stops waiting and blocking work", async () => {
    const { end, values } = await bench.run(phase("limits"));
    expect([end, values]).toEqual([{ kind: "continue" }, { quick: 7 }]);
  });

  test("first-of and all-of cancel the rest", async () => {
    const { end, values, logs } = await bench.run(phase("races"));
    expect([end, values, logs]).toEqual([
      { kind: "continue" },
      { first: "quick", all: [1, 2] },
      ["cancelled", "cancelled"],
    ]);
  });

  test("tasks and their programs stop with the phase, and only a task that will not costs the worker", async () => {
    const { end, logs, values } = await bench.run(phase("background"));
    expect([end, logs.length, isRunning(Number(logs[0]))]).toEqual([{ kind: "continue" }, 1, false]);
    const stubborn = await bench.run(phase("stubborn"));
    expect([stubborn.values.pid, stubborn.logs]).toEqual([
      values.pid,
      [expect.stringContaining('"deaf" did not stop')],
    ]);
    expect(isRunning(values.pid as number)).toBe(false);
  });

  test.each([
    ["taskThrows", "fan"],
    ["taskOverruns", "overran"],
    ["taskExits", "code 4"],
  ])("%s stops its phase with an error", async (name, words) => {
    expect((await bench.run(phase(name))).end).toMatchObject({
      kind: "crashed",
      fault: { message: expect.stringContaining(words) },
    });
  });

  test("one phase can be unit-tested with fake plugs", async () => {
    const result = { ending: "fail", reason: "high", measurements: { volts: 7 } };
    expect((await bench.run(phase("unitTests"))).end).toEqual({ kind: "continue", result });
  });
});
