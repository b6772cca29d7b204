import { expect, test } from "vitest";
import { progressOf } from "../../core/run/state.ts";
import { abortWhenWaiting, inBothLanguages, isWaiting, openBench, runOnce } from "./bench.ts";

inBothLanguages((run) => {
  test("teardown starts in the procedure's folder, and can read a phase that never ran", async () => {
    const { trace, measurement, eventsOf } = await run(
      `main: [{name: A, @leaves}, {name: B, @fail}, {name: First, @source, measurements: [{name: V, min: 1}]}]
teardown: [{name: Looks, @looks}, {name: Slow, @waits, timeout: 100ms}]`,
      {
        typescript: `export function leaves() { process.chdir(".."); }
export function looks({ first, measurements }) { measurements.seen = [first.v, first.outcome]; note("here"); }`,
        python: `def leaves(): os.chdir("..")
def looks(first, measurements): measurements.seen = [first.v, first.outcome]; note("here")`,
      },
    );
    expect([trace, measurement("seen")?.measured_value]).toEqual([["here"], [null, "skip"]]);
    expect(eventsOf("phase_log").filter(({ level }) => level === "WARNING")).toMatchObject([
      { phase_key: "slow", message: expect.stringContaining("75% of its timeout") },
    ]);
  });

  test("a failure stops main, and every teardown phase still runs", async () => {
    const { story, outcome } = await run(`main: [{name: A, @fail}, {name: B, @ok}]
teardown: [{name: T1, @stop}, {name: T2, @fail}, {name: T3, @ok}]`);
    expect(story).toEqual(["a FAIL", "b SKIP not_run", "t1 FAIL", "t2 FAIL", "t3 PASS"]);
    expect(outcome).toBe("FAIL");
  });

  test("a failed setup skips main, whatever the policy says", async () => {
    const { story } = await run(`execution: {on_first_failure: continue}
setup: [{name: S, @fail, then: {fail: continue}}]
main: [{name: A, @ok}]
teardown: [{name: T, @ok}]`);
    expect(story).toEqual(["s FAIL", "a SKIP not_run", "t PASS"]);
  });

  test("`then` and fail_and_continue go on where the policy would stop, and phase.stop() always stops", async () => {
    const { story } = await run(`main:
  - {name: A, @fail, then: {fail: continue}}
  - {name: B, @returns, for_each: [{value: fail_and_continue}]}
  - {name: C, @stop, then: {fail: continue}}
  - {name: D, @ok}`);
    expect(story).toEqual(["a FAIL", "b FAIL", "c FAIL", "d SKIP not_run"]);
  });

  test("only the last attempt counts, every attempt is kept, and `retry` alone retries nothing", async () => {
    const { story, phases, outcome } = await run(`main:
  - {name: A, @third, retry: {limit: unlimited}, then: {fail: retry}, measurements: [{name: V, max: 3}]}
  - {name: B, @ok, retry: {limit: 3}}`);
    expect(story).toEqual(["a FAIL", "a FAIL", "a PASS", "b PASS"]);
    expect(phases.map((phase) => phase.retry_count)).toEqual([0, 1, 2, 0]);
    expect(outcome).toBe("PASS");
  });

  test("when retries run out, on_first_failure decides, but a phase that asked for them stops the run", async () => {
    const { story } = await run(`execution: {on_first_failure: continue}
main:
  - {name: A, @fail, retry: {limit: 1}, then: {fail: retry}}
  - {name: B, @again, retry: {limit: 1}}
  - {name: C, @ok}`);
    expect(story).toEqual(["a FAIL", "a FAIL", "b SKIP repeated", "b FAIL", "c SKIP not_run"]);
  });

  test("`repeat` always runs N times, and each counts", async () => {
    const { story, outcome } = await run("main: [{name: A, @fails_first, repeat: 3}, {name: B, @ok}]");
    expect(story).toEqual(["a FAIL", "a PASS", "a PASS", "b SKIP not_run"]);
    expect(outcome).toBe("FAIL");
  });

  test("a false run_if leaves a phase or a group out of the record, and a broken one is an ERROR", async () => {
    const { story } = await run(`execution: {on_first_failure: continue}
main:
  - {name: A, @fail, run_if: {@no}}
  - {name: G, run_if: {@no}, phases: [{name: B, @fail}]}
  - {name: C, @ok, run_if: {@yes}}
  - {name: D, @ok, run_if: {@boom}}
  - {name: E, @ok, run_if: {@truthy}}`);
    expect(story).toEqual(["c PASS", "d ERROR", "e ERROR"]);
  });

  test("a retried group runs its setup and teardown again, and only its last try counts", async () => {
    const { story, outcome } = await run(`main:
  - name: Outer
    then: {fail: retry}
    setup: [{name: S, @ok}]
    phases: [{name: Inner, phases: [{name: A, @fails_first}], teardown: [{name: IT, @ok}]}, {name: B, @ok}]
    teardown: [{name: T, @ok}]`);
    expect(story).toEqual(["s PASS", "a FAIL", "it PASS", "t PASS", "s PASS", "a PASS", "it PASS", "b PASS", "t PASS"]);
    expect(outcome).toBe("PASS");
  });

  test("phases with depends_on really overlap, and one without waits for all before it", async () => {
    const { trace, outcome } = await run(`main:
  - {name: A, @meets, for_each: [{awaits: b}], depends_on: []}
  - {name: B, @meets, for_each: [{awaits: a}], depends_on: []}
  - {name: C, @ok}`);
    expect([outcome, trace.at(-1)]).toEqual(["PASS", "c"]);
  });

  test("later phases read an earlier one's values, result and outcome", async () => {
    const { measurement } = await run("main: [{name: First, @source}, {name: B, @reader}]");
    expect(measurement("seen")?.measured_value).toEqual([2, 3, "pass"]);
  });

  test("a generator's rows become planned phases", async () => {
    const { story, eventsOf } = await run(
      `parameters: {rails: [core]}
main: [{name: "Rail {rail}", @records, for_each: {@rails}, measurements: [{name: V, max: 3}]}, {name: Z, @ok}]`,
      { start: { parameters: { rails: ["core", "io"] } } },
    );
    expect(story).toEqual(["rail_core PASS", "rail_io PASS", "z PASS"]);
    expect(eventsOf("plan")[0]?.phases.map((phase) => phase.name)).toEqual(["Rail core", "Rail io", "Z"]);
  });

  test("a generator that throws is an ERROR, and teardown still runs", async () => {
    const { story, record } = await run(
      "main: [{name: A, @ok, for_each: {@boom}}, {name: B, @ok}]\nteardown: [{name: T, @ok}]",
    );
    expect(story).toEqual(["b SKIP not_run", "t PASS"]);
    expect(record).toMatchObject({ outcome: "ERROR", docstring: expect.stringContaining("bench on fire") });
  });

  test("an abort runs the teardown of every open group, and a second abort changes nothing", async () => {
    const { story, outcome } = await run(
      `main: [{name: G, phases: [{name: A, @waits}], teardown: [{name: GT, @released}]}, {name: H, phases: [{name: B, @ok}], teardown: [{name: HT, @ok}]}]
teardown: [{name: T, @ok}]`,
      {
        on(event, execution, note) {
          if (!isWaiting(event)) return;
          execution.abort();
          if (event.type === "phase_log" && event.phase_key === "gt") note("release");
        },
      },
    );
    expect(story).toEqual(["a ERROR aborted", "gt PASS", "b SKIP not_run", "ht SKIP not_run", "t PASS"]);
    expect(outcome).toBe("ABORTED");
  });
});

const run = (yaml: string, options = {}) => runOnce("typescript", yaml, options);

test("`then: {pass: stop}` is an ERROR if it leaves a phase unrun, and a PASS if it does not", async () => {
  expect((await run("main: [{name: A, then: {pass: stop}}, {name: B}]")).outcome).toBe("ERROR");
  expect((await run("main: [{name: A}, {name: B, then: {pass: stop}}]")).outcome).toBe("PASS");
  expect((await run("main: [{name: A, repeat: 2, then: {pass: stop}}]")).outcome).toBe("ERROR");
});

test("stop_on_fail stops the run even under on_first_failure: continue", async () => {
  const { story } = await run(`execution: {on_first_failure: continue}
main: [{name: A, measurements: [{name: V, min: 1}]}, {name: B, measurements: [{name: V, min: 1, stop_on_fail: true}]}, {name: C}]`);
  expect(story).toEqual(["a FAIL", "b FAIL", "c SKIP not_run"]);
});

test("a group's `then` can go on past a failure inside it, and its failed setup skips its phases", async () => {
  const { story } = await run(`main:
  - {name: G, then: {fail: continue}, setup: [{name: S, @fail}], phases: [{name: A}], teardown: [{name: T}]}
  - {name: H, repeat: 2, phases: [{name: B, repeat: 2}]}`);
  expect(story).toEqual(["s FAIL", "a SKIP not_run", "t PASS", "b PASS", "b PASS", "b PASS", "b PASS"]);
});

test("execution.workers caps the phases that run at once", async () => {
  const { events } = await run(
    "execution: {order: graph, workers: 2}\nmain: [{name: 'P {n}', @ok, for_each: [{n: 1}, {n: 2}, {n: 3}, {n: 4}, {n: 5}]}]",
  );
  let running = 0;
  const counts = events.map(
    ({ type }) => (running += Number(type === "phase_started") - Number(type === "phase_finished")),
  );
  expect(Math.max(...counts)).toBe(2);
});

test("an abort during a retry's delay leaves the FAIL standing", async () => {
  const { story, outcome } = await runOnce(
    "typescript",
    "main: [{name: A, @fail, retry: {limit: 1, delay: 1h}, then: {fail: retry}}]",
    {
      on: (event, execution) => event.type === "phase_finished" && execution.abort(),
    },
  );
  expect([outcome, ...story]).toEqual(["FAIL", "a FAIL"]);
});

test("endless retries of a phase with no code still hear an abort", async () => {
  const { outcome } = await runOnce("typescript", "main: [{name: A, retry: {limit: unlimited}, then: {pass: retry}}]", {
    on: (event, execution) => event.type === "phase_started" && event.attempt === 50 && execution.abort(),
  });
  expect(outcome).toBe("ABORTED");
});

test("tags select main phases, the record says so, and selecting none is an ERROR", async () => {
  const bench = await openBench(
    "typescript",
    "setup: [{name: S}]\nmain: [{name: A, tags: [rf]}, {name: B, tags: [rf, slow]}, {name: C}]",
  );
  const some = await bench.run({ start: { tags: "rf and not slow" } });
  expect(some.story).toEqual(["s PASS", "a PASS"]);
  expect(some.record).toMatchObject({ outcome: "PASS", partial: true });
  expect((await bench.run({ start: { tags: "slow and not rf" } })).outcome).toBe("ERROR");
  expect((await bench.run()).record?.partial).toBe(false);
  await expect(bench.run({ start: { tags: "rf and" } })).rejects.toMatchObject({ code: "invalid_argument" });
});

test("progress follows the weights, and a sleep shows its countdown", async () => {
  const seen: unknown[] = [];
  await runOnce("typescript", "main: [{name: A, weight: 3}, {name: B, @waits}]", {
    on(event, execution) {
      const [slot] = execution.state.slots;
      if (event.type !== "countdown" || !slot || seen.length > 0) return;
      seen.push(progressOf(slot), slot.phases[1]?.attempts[0]?.countdown?.label);
      execution.abort();
    },
  });
  expect(seen).toEqual([0.75, "Soak"]);
});

test("a shell phase passes on exit 0, fails on any other, and logs its output", async () => {
  const { story, record } = await run(`execution: {on_first_failure: continue}
main: [{name: A, executable: {command: echo hello}}, {name: B, executable: {command: exit 3}}]`);
  expect(story).toEqual(["a PASS", "b FAIL"]);
  expect(record?.logs).toMatchObject([{ level: "INFO", message: "hello", phase_key: "a" }]);
});

test("with no timeout declared there is no deadline", async () => {
  const { eventsOf } = await run("main: [{name: A, @waits}]", { on: abortWhenWaiting });
  expect(eventsOf("phase_started")[0]?.deadline_ms).toBeUndefined();
});

test("a phase that is waiting for a worker does not start once another has stopped the run", async () => {
  const { story } = await run("execution: {order: graph, workers: 1}\nmain: [{name: A, @fail}, {name: B, @ok}]");
  expect(story).toEqual(["a FAIL", "b SKIP not_run"]);
});

test("the record lists attempts in the order in which they began", async () => {
  const { story } = await runOnce(
    "typescript",
    `main:
  - {name: Last, @ok, depends_on: g}
  - {name: G, then: {fail: retry}, phases: [{name: A, @ok}, {name: B, @fails_first}]}`,
  );
  expect(story).toEqual(["a PASS", "b FAIL", "a PASS", "b PASS", "last PASS"]);
});
