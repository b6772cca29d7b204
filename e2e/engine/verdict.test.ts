import { expect, test } from "vitest";
import { yieldRoleOf } from "../../core/run/yield-role.ts";
import { abortWhenWaiting, inBothLanguages } from "./bench.ts";

const GO_ON = "execution: {on_first_failure: continue}\n";

inBothLanguages((run) => {
  test("a list, object or axis that is filled after it was assigned is judged as it ends up", async () => {
    const { measurement, outcome } = await run(
      `main:
  - name: A
    @fills
    measurements:
      - {name: Faults, equals: []}
      - {name: Flags, equals: {bits: []}}
      - {name: Wave, y_axis: [{key: v, max: 5, aggregations: [{type: gain, equals: 2}]}]}
      - {name: Copied, equals: [1]}`,
      {
        typescript: `export function fills({ measurements: m }) {
  m.faults = []; m.faults.push("short");
  m.flags = { bits: [] }; m.flags.bits.push(3);
  m.wave.y_axis.v = new Float64Array(2); m.wave.y_axis.v.aggregations.gain = 2; m.wave.y_axis.v[1] = 9;
  const buffer = [1]; m.copied = buffer; buffer.push(m.copied.length);
}`,
        python: `def fills(measurements):
    m = measurements
    m.faults = []; m.faults.append("short")
    m.flags = {"bits": []}; m.flags["bits"].append(3)
    m.wave.y_axis.v = [0, 0]; m.wave.y_axis.v.aggregations.gain = 2; m.wave.y_axis.v[1] = 9
    buffer = [1]; m.copied = buffer; buffer.append(len(m.copied))`,
      },
    );
    expect(["faults", "flags", "copied"].map(measurement)).toMatchObject([
      { outcome: "FAIL", measured_value: ["short"] },
      { outcome: "FAIL", measured_value: { bits: [3] } },
      { outcome: "PASS", measured_value: [1] },
    ]);
    expect(measurement("wave")).toMatchObject({
      outcome: "FAIL",
      y_axis: [{ data: [0, 9], aggregations: [{ outcome: "PASS" }] }],
    });
    expect(outcome).toBe("FAIL");
  });

  test("a raw value is journalled at once, and never announced as the result", async () => {
    const { eventsOf } = await run("main: [{name: A, @source, measurements: [{name: V, transform: {@double}}]}]");
    expect(eventsOf("measurement_taken")).toMatchObject([{ measurement: { raw_value: 2 } }]);
    expect(eventsOf("measurement_recorded")).toMatchObject([{ value: 4 }]);
  });

  test("each way for a function to end has its outcome, and the worst is the run's", async () => {
    const { story, phases, outcome } = await run(`${GO_ON}main:
  - {name: ok, @ok}
  - {name: fail, @fail}
  - {name: asserts, @asserts}
  - {name: swallow, @swallow}
  - {name: skip, @skip}
  - {name: boom, @boom}
  - {name: unlisted, @silent}
  - {name: listed, @silent, fail_on: [NoAnswer]}
  - {name: exits, @exits}
  - name: "gives {label}"
    @returns
    for_each:
      - {label: continue, value: continue}
      - {label: object, value: {a: 1}}
      - {label: soft, value: fail_and_continue}
      - {label: skip, value: skip}
      - {label: no, value: false}
      - {label: yes, value: true}
      - {label: number, value: 0}
      - {label: word, value: pass}`);
    expect(story).toEqual([
      ...["ok PASS", "fail FAIL", "asserts FAIL", "swallow FAIL", "skip SKIP", "boom ERROR", "unlisted ERROR"],
      ...["listed FAIL", "exits ERROR", "gives_continue PASS", "gives_object PASS", "gives_soft FAIL"],
      ...["gives_skip SKIP", "gives_no ERROR", "gives_yes ERROR", "gives_number ERROR", "gives_word ERROR"],
    ]);
    expect(phases.filter((phase) => phase.outcome !== "PASS" && !phase.error)).toEqual([]);
    expect(phases.find((phase) => phase.key === "boom")?.docstring).toMatch(/lib\.(ts|py)/);
    expect(outcome).toBe("ERROR");
  });

  test("only a value that met its limits passes them", async () => {
    const { story, phases } = await run(
      `${GO_ON}main:
  - name: "is {label}"
    @records
    for_each: [{label: good, value: 2}, {label: high, value: 4}, {label: none, value: null},
               {label: text, value: two}, {label: flag, value: true}]
    measurements: [{name: V, min: 0, max: 3}]
  - {name: nan, @nan, measurements: [{name: V, max: 3}, {name: W, min: 3}]}
  - {name: forgot, @ok, measurements: [{name: V, max: 3}]}
  - {name: no axis, @ok, measurements: [{name: V, x_axis: {legend: T}, y_axis: [{legend: U, aggregations: [{type: max, validators: [{operator: "<", expected_value: 1}]}]}]}]}
  - {name: empty, @empty, measurements: [{name: V, x_axis: {legend: T}, y_axis: [{legend: U, validators: [{operator: "<", expected_value: 1}]}]}]}
  - {name: ragged, @ragged, measurements: [{name: V, x_axis: {legend: T}, y_axis: [{legend: U}]}]}
  - {name: optional, @ok, measurements: [{name: V}]}
  - {name: undeclared, @twice}
  - {name: twice, @twice, measurements: [{name: V, max: 3}]}`,
      {
        typescript: `
export function nan({ measurements: m }) { m.v = NaN; m.w = Infinity; }
export function empty({ measurements: m }) { m.v.x_axis = []; m.v.y_axis.u = []; }
export function ragged({ measurements: m }) { m.v.x_axis = [1, 2]; m.v.y_axis.u = [1]; }
export function twice({ measurements: m }) { m.v = 9; m.v = 1; }`,
        python: `
def nan(measurements): measurements.v = float("nan"); measurements.w = float("inf")
def empty(measurements): measurements.v.x_axis = []; measurements.v.y_axis.u = []
def ragged(measurements): measurements.v.x_axis = [1, 2]; measurements.v.y_axis.u = [1]
def twice(measurements): measurements.v = 9; measurements.v = 1`,
      },
    );
    expect(story).toEqual([
      ...["is_good PASS", "is_high FAIL", "is_none FAIL", "is_text FAIL", "is_flag FAIL", "nan FAIL", "forgot FAIL"],
      ...["no_axis FAIL", "empty FAIL", "ragged ERROR", "optional PASS", "undeclared PASS", "twice PASS"],
    ]);
    const values = (key: string) =>
      phases.find((phase) => phase.key === key)?.measurements.map((each) => [each.measured_value, each.outcome]);
    expect(values("nan")).toEqual([
      ["NaN", "FAIL"],
      ["Infinity", "FAIL"],
    ]);
    expect(values("optional")).toEqual([[null, "UNSET"]]);
    expect(values("undeclared")).toEqual([[1, "UNSET"]]);
    expect(values("twice")).toEqual([[1, "PASS"]]);
  });

  test("transforms, rounding, custom checks, run-time limits and series are judged", async () => {
    const { story, phases, measurement } = await run(
      `${GO_ON}main:
  - {name: scaled, @records, for_each: [{value: 1.26}], measurements: [{name: V, transform: {@double}, precision: 1, equals: 2.5}]}
  - {name: "check {value}", @records, for_each: [{value: 2}, {value: 3}], measurements: [{name: V, validators: [{@even}]}]}
  - {name: truthy, @records, for_each: [{value: 2}], measurements: [{name: V, validators: [{@truthy}]}]}
  - {name: broken, @records, for_each: [{value: 2}], measurements: [{name: V, validators: [{@boom}]}]}
  - {name: late, @late, measurements: [{name: V}]}
  - {name: grid, @grid, measurements: [{name: Grid, dimensions: [t, channel], max: 999, aggregations: [{type: count}]}]}`,
      {
        typescript: `
export function late({ measurements, phase }) { measurements.v = 5; phase.limits("v", { max: 4 }); }
export function grid({ measurements }) { for (let t = 0; t < 1000; t++) measurements.grid.set([t, "a"], t); }`,
        python: `
def late(measurements, phase): measurements.v = 5; phase.limits("v", {"max": 4})
def grid(measurements):
    for t in range(1000): measurements.grid[t, "a"] = t`,
      },
    );
    expect(story).toEqual([
      "scaled PASS",
      "check_2 PASS",
      "check_3 FAIL",
      "truthy FAIL",
      "broken ERROR",
      "late FAIL",
      "grid PASS",
    ]);
    expect(phases[0]?.measurements[0]).toMatchObject({ measured_value: 2.5, raw_value: 1.26 });
    expect(measurement("grid")?.aggregations?.[0]?.value).toBe(1000);
  });

  test("a skipped attempt's measurements are ignored, and marginal is a flag beside PASS", async () => {
    const { record, phases } = await run(`main:
  - {name: A, @records, for_each: [{value: 99, returns: skip}], measurements: [{name: V, max: 3}]}
  - {name: B, @records, for_each: [{value: 2}], measurements: [{name: V, max: 3, marginal_max: 1}]}`);
    expect(record).toMatchObject({ outcome: "PASS", marginal: true });
    expect(phases[0]?.measurements[0]).toMatchObject({ measured_value: 99, outcome: "UNSET" });
  });

  test("a run in which no main phase passed is ERROR", async () => {
    const { record } = await run(`setup: [{name: S, @ok}]
main:
  - {name: A, @skip}
  - {name: B, @ok, run_if: {@no}}
  - {name: G, setup: [{name: GS, @ok}], phases: [{name: C, @skip}]}`);
    expect(record).toMatchObject({ outcome: "ERROR", docstring: expect.stringContaining("nothing was tested") });
  });

  test("an abort cannot hide a value that had failed, and a missing one is UNSET", async () => {
    const { record, story, phases } = await run(
      "main: [{name: A, @bad_then_waits, measurements: [{name: V, max: 3}, {name: W, max: 3}]}, {name: B, @ok}]",
      { on: abortWhenWaiting },
    );
    expect(story).toEqual(["a ERROR aborted", "b SKIP not_run"]);
    expect(phases[0]?.measurements.map((each) => each.outcome)).toEqual(["FAIL", "UNSET"]);
    expect(record?.outcome).toBe("FAIL");
  });

  test("an abort runs the custom check of a value that was already recorded", async () => {
    const { outcome } = await run(
      "main: [{name: A, @bad_then_waits, measurements: [{name: V, validators: [{@even}]}]}]",
      {
        on: abortWhenWaiting,
      },
    );
    expect(outcome).toBe("FAIL");
  });

  test("a phase that returns after its deadline is TIMEOUT, which outranks FAIL and counts against yield", async () => {
    const { record, story } = await run(
      "execution: {on_first_failure: continue, timeout: 100ms}\nmain: [{name: A, @fail, timeout: 1m}, {name: B, @slow}]",
      {
        typescript: "export function slow() { for (const end = Date.now() + 300; Date.now() < end; ); }",
        python: "def slow():\n    try: time.sleep(0.3)\n    except BaseException: pass",
      },
    );
    expect(story).toEqual(["a FAIL", "b FAIL timeout"]);
    expect(record?.outcome).toBe("TIMEOUT");
    expect(record && yieldRoleOf(record)).toBe("failed");
  });

  test("a background task that throws makes the run ERROR", async () => {
    const { outcome } = await run("main: [{name: A, @background}]", {
      typescript: "export async function background({ tasks }) { await tasks.run(boom).done; }",
      python: "def background(tasks):\n    tasks.run(boom)\n    time.sleep(30)",
    });
    expect(outcome).toBe("ERROR");
  });
});
