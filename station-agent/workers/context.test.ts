import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Bench, inLanguage, LANGUAGES, refTo } from "../../e2e/support/workers.ts";
import type { FinishedPhase } from "./protocol.ts";

const TYPESCRIPT = `import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import { PhaseResult } from "jigline";
export function throws() {
  throw new RangeError("too hot");
}
export function logs({ log }) {
  log.warning("rail %s", "low");
  console.log("printed");
  console.error("complained");
  execSync("echo native", { stdio: "inherit" });
}
export const returns = ({ row }) => row;
export const constant = () => PhaseResult.FAIL_AND_CONTINUE;
export const decides = ({ phase, row }) => phase[row]("because");
export const asserts = () => assert.ok(false, "no reply");
export function swallows({ phase }) { try { phase.fail("short"); } catch {} return "skip"; }
export function exits() { process.exit(0); }
export function values({ measurements: m }) {
  m.nan = NaN; m.big = 2n ** 64n; m.bytes = Buffer.from([1, 255]); m.map = { $: 1, list: [1.5, null] };
  m._3v3 = 3.25; m.twice = m._3v3 * 2;
}
export function series({ measurements: m, phase }) {
  m.wave.x_axis = Float64Array.from({ length: 100000 }, (_, i) => i / 2);
  m.wave.y_axis.volts = [1, 2];
  m.wave.y_axis.volts.aggregations.mean = 1.5;
  m.grid.set([1, "a"], 7);
  m.ripple = 2; phase.aggregate("ripple", { peak: 3 });
  phase.limits("ripple", { max: 5 });
}
export function identity({ unit, run, measurements, parameters }) {
  measurements.seen = [unit.serial_number, unit.sub_units.BATTERY, unit.batch_number, run.retry_count, parameters.volts];
  unit.serial_number = "SN-2"; unit.sub_units.Battery = "B-2"; run.operated_by = "Operator 1";
  run.metadata.bench = 4;
  assert.throws(() => { run.metadata["no good"] = 1; }); assert.throws(() => { unit.metadata.x = [1]; }, TypeError);
  assert.throws(() => { unit.serial = "typo"; }); assert.throws(() => { unit.sub_units.fan = "F"; });
}
export function earlier({ first, step, measurements }) {
  measurements.seen = [first.volts, first.outcome, first.result.id, first.measurements.wave.y_axis.v.aggregations.max, step.outcome];
}
export async function prompts({ ui, measurements }) {
  for (let n = 1; n <= 10000; n++) ui.count = n;
  ui.set("torque", { max: 9 });
  measurements.torque = await ui.torque;
  measurements.colour = (await ui.ask([{ key: "colour", type: "text_input" }])).colour;
}
export function attaches({ attach }) {
  fs.writeFileSync("trace.csv", "a,b"); attach.file("trace.csv"); fs.rmSync("trace.csv");
  attach.data(Buffer.from([1]), "dump"); attach.link("https://example.com/big", "Big");
}
export function floods() { for (let n = 1; n <= 8000; n++) console.log(n); }
export const doubles = (value) => value * 2;
export function* counts({ parameters }) { for (let n = 0; n < parameters.up_to; n++) yield { n }; }
export const neighbour = () => ({ text: fs.readFileSync(new URL("note.txt", import.meta.url), "utf8") });
export const forgets = ({ measurements }) => { measurements.v = Promise.resolve(1); };
export const bare = () => assert.ok(1 > 2);
export const loose = () => { Promise.reject(new Error("lost")); };
`;

const PYTHON = `import asyncio, logging, os, pathlib, sys
from unittest import TestCase
from jigline import PhaseResult
calls = []
def throws():
    raise ValueError("too hot")

def logs(log):
    log.warning("rail %s", "low")
    print("printed")
    print("complained", file=sys.stderr)
    os.system("echo native")
def returns(row): return row
def constant(): return PhaseResult.FAIL_AND_CONTINUE
def decides(phase, row): getattr(phase, row)("because")
def asserts(): assert 1 == 2, "no reply"
def swallows(phase):
    try: phase.fail("short")
    except: pass
    return "skip"
def exits(): sys.exit(0)
def values(measurements):
    m = measurements
    m.nan = float("nan"); m.big = 2**64; m.bytes = b"\\x01\\xff"; m.map = {"$": 1, "list": (1.5, None)}
    m._3v3 = 3.25; m.twice = m._3v3 * 2
def series(measurements, phase):
    m = measurements
    m.wave.x_axis = [i / 2 for i in range(100000)]
    m.wave.y_axis.volts = [1, 2]
    m.wave.y_axis.volts.aggregations.mean = 1.5
    m.grid[1, "a"] = 7
    m.ripple = 2; m.ripple.aggregations.peak = 3
    phase.limits("ripple", {"max": 5})
def identity(unit, run, measurements, parameters):
    measurements.seen = [unit.serial_number, unit.sub_units.BATTERY, unit.batch_number, run.retry_count, parameters["volts"]]
    unit.serial_number = "SN-2"; unit.sub_units["Battery"] = "B-2"; run.operated_by = "Operator 1"
    run.metadata |= {"bench": 4}
    run.metadata.setdefault("nothing")
    raises = TestCase().assertRaises
    raises(ValueError, run.metadata.update, {"no good": 1}); raises(ValueError, run.metadata.setdefault, "x", float("inf"))
    raises(TypeError, unit.metadata.__setitem__, "x", [1])
    raises(AttributeError, setattr, unit, "serial", "typo"); raises(KeyError, unit.sub_units.__setitem__, "fan", "F")
def earlier(first, step, measurements):
    measurements.seen = [first.volts, first.outcome, first.result["id"], first.measurements.wave.y_axis.v.aggregations.max, step.outcome]
def prompts(ui, measurements):
    for n in range(1, 10001): ui.count = n
    ui.set("torque", max=9)
    measurements.torque = ui.torque
    measurements.colour = ui.ask([{"key": "colour", "type": "text_input"}])["colour"]
def attaches(attach):
    pathlib.Path("trace.csv").write_text("a,b"); attach.file("trace.csv"); os.remove("trace.csv")
    attach.data(b"\\x01", "dump"); attach.link("https://example.com/big", "Big")
def floods():
    for n in range(1, 8001): print(n)
def doubles(value): return value * 2
def counts(parameters):
    for n in range(parameters.up_to): yield {"n": n}
def neighbour(): return {"text": (pathlib.Path(__file__).parent / "note.txt").read_text()}
async def waits(measurements, spare=5):
    await asyncio.sleep(0)
    calls.append(1)
    logging.getLogger("dut").info("calls: %d", len(calls))
    measurements.spare = spare
def misnames(dmn): pass
`;

let bench: Bench;
beforeAll(async () => {
  const shadow = {
    "inspect.py": "raise SystemExit",
    "select.py": "raise SystemExit",
    "late.py": "async def late(): pass",
  };
  bench = await Bench.start({
    "phases/all.ts": TYPESCRIPT,
    "phases/all.py": PYTHON,
    "phases/note.txt": "here",
    ...shadow,
  });
  // Runs before anything has imported asyncio, which needs both of the shadowed modules.
  expect((await bench.run(refTo("late.py", "late"))).end).toEqual({ kind: "continue" });
});
afterAll(() => bench.workers.close());

describe.each(LANGUAGES)("a %s phase", (language) => {
  const phase = inLanguage(language, "phases/all");

  test.each([
    [null, "continue"],
    ["continue", "continue"],
    ["fail_and_continue", "fail_and_continue"],
    ["stop", "stop"],
    ["skip", "skip"],
    ["repeat", "retry"],
    ["retry", "retry"],
    [false, "error"],
    [true, "error"],
    [0, "error"],
    ["pass", "error"],
    [[], "error"],
  ])("that returns %j ends as %s", async (row, kind) => {
    expect((await bench.run(phase("returns"), { job: { row } })).end.kind).toBe(kind);
  });

  test("hands on the object that it returns, and may use PhaseResult", async () => {
    const { end } = await bench.run(phase("returns"), { job: { row: { id: 7 } } });
    expect(end).toEqual({ kind: "continue", result: { id: 7 } });
    expect((await bench.run(phase("constant"))).end.kind).toBe("fail_and_continue");
  });

  test.each(["fail", "skip", "retry", "stop"])("ends with its reason at phase.%s", async (kind) => {
    expect((await bench.run(phase("decides"), { job: { row: kind } })).end).toEqual({ kind, reason: "because" });
  });

  test("fails on an assertion, and on a fail that it swallowed", async () => {
    expect((await bench.run(phase("asserts"))).end).toMatchObject({ kind: "fail", reason: "no reply" });
    expect((await bench.run(phase("swallows"))).end).toEqual({ kind: "fail", reason: "short" });
  });

  test("that exits with code 0 has not passed", async () => {
    expect((await bench.run(phase("exits"))).end.kind).toBe("crashed");
  });

  test("that throws gives a trace of the user's lines alone", async () => {
    const { end } = await bench.run(phase("throws"));
    const trace = "fault" in end ? end.fault?.trace : "";
    expect(end).toMatchObject({ kind: "error", fault: { message: "too hot" } });
    expect(trace).toMatch(/phases\/all\.(ts:6:|py", line 6)/);
    expect(trace).not.toMatch(/dist\/|node:/);
  });

  test("that does not exist is reported with the ones that do", async () => {
    const { end } = await bench.run(phase("absent"));
    expect(end).toMatchObject({ kind: "crashed", fault: { message: expect.stringMatching(/absent.*throws/) } });
  });

  test("records values that JSON lacks, and reads them back", async () => {
    expect((await bench.run(phase("values"))).values).toEqual({
      nan: Number.NaN,
      big: 2n ** 64n,
      bytes: "01ff",
      map: { $: 1, list: [1.5, null] },
      _3v3: 3.25,
      twice: 6.5,
    });
  });

  test("records series, points, aggregations and limits", async () => {
    const { reports } = await bench.run(phase("series"));
    expect(reports).toEqual([
      { type: "axis", key: "wave", axis: "x", data: Array.from({ length: 100_000 }, (_, i) => i / 2) },
      { type: "axis", key: "wave", axis: { y: "volts" }, data: [1, 2] },
      { type: "aggregation", key: "wave", axis: { y: "volts" }, name: "mean", value: 1.5 },
      { type: "point", key: "grid", coordinates: [1, "a"], value: 7 },
      { type: "value", key: "ripple", value: 2 },
      { type: "aggregation", key: "ripple", name: "peak", value: 3 },
      { type: "limits", key: "ripple", limits: { max: 5 } },
    ]);
  });

  test("reads and writes the unit and the run, and a bad write is refused where it is made", async () => {
    const { end, reports } = await bench.run(phase("identity"), { job: { parameters: { volts: 12 } } });
    expect(end).toEqual({ kind: "continue" });
    expect(reports).toEqual([
      { type: "value", key: "seen", value: ["SN-1", "B-1", null, 1, 12] },
      { type: "identity", field: "serial_number", value: "SN-2" },
      { type: "sub_unit", key: "battery", serial_number: "B-2" },
      { type: "operated_by", value: "Operator 1" },
      { type: "metadata", of: "run", key: "bench", value: 4 },
    ]);
  });

  test("reads finished phases, whose keys win over `step`", async () => {
    const wave = { x_axis: { data: [0] }, y_axis: { v: { data: [4], aggregations: { max: 4 } } } };
    const done: Record<string, FinishedPhase> = {
      first: { outcome: "pass", duration_ms: 1, measurements: { volts: { value: 3.3 }, wave }, result: { id: "a" } },
      step: { outcome: "skip", duration_ms: 1, measurements: {} },
    };
    const { values } = await bench.run(phase("earlier"), { finished: (key) => done[key] });
    expect(values.seen).toEqual([3.3, "pass", "a", 4, "skip"]);
  });

  test("has its live values merged with the last one kept, and waits for answers", async () => {
    const { reports, values } = await bench.run(phase("prompts"), {
      job: { inputs: ["torque"] },
      input: async () => 0.5,
      ask: async (components) => ({ colour: JSON.stringify(components) }),
    });
    const shown = reports.filter((report) => report.type === "ui_value");
    expect(shown.length).toBeLessThan(2000);
    expect(shown.at(-1)?.value).toBe(10_000);
    expect(reports).toContainEqual({ type: "ui_fields", key: "torque", fields: { max: 9 } });
    expect(values).toEqual({ torque: 0.5, colour: '[{"key":"colour","type":"text_input"}]' });
  });

  test("attaches a file that it then deletes, bytes and a link", async () => {
    expect((await bench.run(phase("attaches"))).reports).toEqual([
      { type: "attachment", name: "trace.csv", mimetype: "text/csv", data: Buffer.from("a,b") },
      { type: "attachment", name: "dump", mimetype: "application/octet-stream", data: Buffer.from([1]) },
      { type: "link", name: "Big", url: "https://example.com/big" },
    ]);
  });

  test("has its log, its prints and its children's output captured", async () => {
    const { reports } = await bench.run(phase("logs"));
    expect(reports).toHaveLength(4);
    expect(reports).toEqual(
      expect.arrayContaining([
        { type: "log", level: "WARNING", message: "rail low", file: phase("").file, line: 9 },
        { type: "log", level: "INFO", message: "printed" },
        { type: "log", level: "WARNING", message: "complained" },
        { type: "log", level: "INFO", message: "native" },
      ]),
    );
  });

  test("keeps the start and the end of a flood of output", async () => {
    const { logs } = await bench.run(phase("floods"));
    expect([logs.length, logs[0], logs.at(-1)]).toEqual([5051, "1", "8000"]);
    expect(logs[5000]).toContain("2950 lines");
  });

  test("finds a file beside its own", async () => {
    expect((await bench.run(phase("neighbour"))).end).toEqual({ kind: "continue", result: { text: "here" } });
  });

  test("as run_if must give a boolean", async () => {
    const ends = [];
    for (const row of [false, true, null])
      ends.push((await bench.run(phase("returns"), { job: { row, condition: true } })).end);
    expect(ends).toMatchObject([{ holds: false }, { holds: true }, { kind: "error" }]);
  });

  test("file also serves transforms and row generators", async () => {
    expect(await bench.workers.apply(phase("doubles"), 1.25)).toBe(2.5);
    expect(await bench.workers.rows(phase("counts"), { up_to: 2 }, 10)).toEqual([{ n: 0 }, { n: 1 }]);
    await expect(bench.workers.rows(phase("counts"), { up_to: 1e12 }, 10)).rejects.toThrow("more than 10 rows");
  });

  test("is stopped when the engine refuses one of its reports", async () => {
    const report = (): never => {
      throw new Error("refused");
    };
    expect((await bench.run(phase("values"), { report })).end).toMatchObject({
      kind: "crashed",
      fault: { message: "refused" },
    });
  });
});

test("a Python phase may be async, keeps defaults, and runs afresh each time", async () => {
  await bench.run(refTo("phases/all.py", "waits"));
  const { values, logs } = await bench.run(refTo("phases/all.py", "waits"));
  expect([values, logs]).toEqual([{ spare: 5 }, ["calls: 1"]]);
});

test("a Python parameter that nothing fills is named in the error", async () => {
  const { end } = await bench.run(refTo("phases/all.py", "misnames"));
  expect(end).toMatchObject({ kind: "error", fault: { message: expect.stringContaining("'dmn'") } });
});

test("a forgotten await never passes in TypeScript", async () => {
  expect((await bench.run(refTo("phases/all.ts", "forgets"))).end).toMatchObject({ kind: "error" });
  expect((await bench.run(refTo("phases/all.ts", "loose"))).end).toMatchObject({ kind: "crashed" });
});

test("a TypeScript assertion without a message says where it is", async () => {
  const reason = expect.stringMatching(/^The assertion at all\.ts:\d+ failed\.$/);
  expect((await bench.run(refTo("phases/all.ts", "bare"))).end).toMatchObject({ kind: "fail", reason });
});
