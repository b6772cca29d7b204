import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hasPythonModule } from "../../e2e/support/peer-list.ts";
import { lacks } from "../../e2e/support/peers.ts";
import { Bench, inLanguage, LANGUAGES, refTo } from "../../e2e/support/workers.ts";

const FILES = {
  "plugs.ts": `
class NoReply extends RangeError {}
class Channel { name() { return "A"; } }
export class Meter {
  volts; channel = new Channel(); ended = 0;
  constructor({ volts }) { this.volts = volts; }
  echo(value) { return value; }
  setRange(channel, range = 1) { return [channel, range]; }
  fails() { throw new NoReply("silent"); }
  async *sweep() { try { yield 1; yield 2; yield 3; } finally { this.ended += 1; } }
  hang() { console.log("hanging"); for (;;) {} }
  async slow() { await new Promise((resolve) => setTimeout(resolve, 2500)); }
  pid() { return process.pid; }
}
export class Hooks {
  setUp() { console.log("setUp"); }
  close() { console.log("power on"); }
  tearDown() { console.log("tearDown"); }
  async [Symbol.asyncDispose]() { this.tearDown(); console.log("dispose"); }
}
export async function* fixture({ volts }) { console.log("before"); yield new Meter({ volts }); console.log("after"); }
export class Fixture {
  constructor(private given) { given.tasks.run(() => { throw new Error("fan stalled"); }); }
  async tearDown() { this.given.log.info(await this.given.meter.echo("through the meter")); throw new Error("stuck"); }
}
export class Broken { setUp() { throw new Error("no port"); } tearDown() { console.log("tearDown"); } }
export class Leaky { constructor() { setInterval(() => {}, 1000); } pid() { return process.pid; } }`,
  "plugs.py": `
import asyncio, os, threading, time
class NoReply(ValueError): pass
class Channel:
    def name(self): return "A"
class Meter:
    def __init__(self, volts): self.volts, self.channel, self.ended = volts, Channel(), 0
    def echo(self, value): return value
    async def set_range(self, channel, range=1): return [channel, range]
    def fails(self): raise NoReply("silent")
    def sweep(self):
        try: yield from (1, 2, 3)
        finally: self.ended += 1
    def hang(self): print("hanging"); time.sleep(600)
    def slow(self): time.sleep(2.5)
    def pid(self): return os.getpid()
class Hooks:
    def setUp(self): print("setUp"); self.cycle = self
    def close(self): print("power on")
    def tearDown(self): print("tearDown")
    def __del__(self): print("dispose")
def fixture(volts):
    print("before"); yield Meter(volts); print("after")
class Fixture:
    def __init__(self, meter, tasks, log):
        self.meter, self.log = meter, log
        def fan(): raise Exception("fan stalled")
        tasks.run(fan)
    def __del__(self): self.log.info(self.meter.echo("through the meter")); raise Exception("stuck")
class Broken:
    def setUp(self): raise Exception("no port")
    def tearDown(self): print("tearDown")
class Leaky:
    def __init__(self): threading.Thread(target=time.sleep, args=(600,)).start()
    def pid(self): return os.getpid()`,
  "phases.ts": `import assert from "node:assert/strict";
import { firstOf, retrying, sleep } from "jigline";
export async function carries({ meter }) {
  const values = [Buffer.from([0, 255]), 2n ** 70n, NaN, -Infinity, { $: "x", list: [null, "é"] }];
  for (const value of values) assert.deepEqual(await meter.echo(value), value);
  assert.deepEqual([...(await meter.echo(Int16Array.of(-1, 2)))], [-1, 2]);
  assert.deepEqual(await meter.setRange(2, 10), [2, 10]);
  assert.deepEqual([await meter.volts, await meter.channel.name()], [5, "A"]);
  await assert.rejects(meter.missing(), /no member/);
}
export async function streams({ meter, measurements }) {
  const seen = [];
  for await (const item of meter.sweep()) seen.push(item);
  await meter.sweep()[Symbol.asyncIterator]().next();
  measurements.seen = seen;
}
export async function ended({ meter, measurements }) { measurements.ended = await meter.ended; }
export async function fails({ meter }) { await meter.fails(); }
export async function hangs({ meter, log }) { await Promise.all([meter.hang(), sleep(100).then(() => log.info("stop"))]); }
export async function races({ meter }) { await firstOf(() => meter.slow(), () => sleep(50)); }
export async function pid({ meter, measurements }) { measurements.pid = await meter.pid(); }
export async function keywords({ meter }) { assert.deepEqual(await meter.set_range(2, { range: 10 }), [2, 10]); }
export function unawaited({ meter }) { meter.fails(); }
export const wrapped = retrying(async ({ log = { a: "}" }, METER: m, /* other, */ ...rest }) => {});
export const whole = (context) => context.meter;`,
  "phases.py": `import math, threading, time
from jigline import first_of, retrying, sleep
def carries(meter):
    for value in [b"\\x00\\xff", 2**70, -math.inf, {"$": "x", "list": [None, "é"]}, [0.5] * 100]:
        assert meter.echo(value) == value, value
    assert math.isnan(meter.echo(math.nan))
    assert meter.set_range(range=10, channel=2) == [2, 10]
    assert (meter.volts, meter.channel.name()) == (5, "A")
    assert not hasattr(meter, "missing")
    meter.volts = 6
    assert meter.volts == 6
def streams(meter, measurements):
    measurements.seen = list(meter.sweep())
    next(meter.sweep())
def ended(meter, measurements): measurements.ended = meter.ended
def fails(meter): meter.fails()
def hangs(meter, log):
    threading.Timer(0.1, log.info, ["stop"]).start()
    meter.hang()
def races(meter): first_of(meter.slow, lambda: sleep(0.05))
def pid(meter, measurements): measurements.pid = meter.pid()
def catches(meter):
    from plugs import NoReply
    assert repr(meter.echo(5.0)) == "5.0"
    try: meter.fails()
    except NoReply as error: return {"caught": str(error)}
def arrays(meter, measurements):
    import numpy
    back = meter.echo(numpy.arange(6, dtype=">i2").reshape(2, 3))
    measurements.seen = [back.shape, back, numpy.float32(0.5), numpy.bool_(True), numpy.int64(3)]
@retrying(attempts=2)
def wrapped(log, METER): pass
def whole(log): pass`,
};

let bench: Bench;
beforeAll(async () => {
  bench = await Bench.start(FILES, { plugKeys: ["meter", "other"] });
});
afterAll(() => bench.workers.close());

describe.each(LANGUAGES)("a %s plug", (plugLanguage) => {
  const plug = inLanguage(plugLanguage, "plugs");
  const messages = (logs: { message: string }[]): string[] => logs.map((line) => line.message);

  describe.each(LANGUAGES)("called from %s", (language) => {
    const phase = inLanguage(language, "phases");

    test("carries every kind of value, keywords and attributes", async () => {
      const { host } = await bench.open("meter", plug("Meter"), { volts: 5 });
      expect((await bench.run(phase("carries"))).end).toEqual({ kind: "continue" });
      await host.close();
    });

    test("streams a generator, and ends one that the phase abandoned", async () => {
      const { host } = await bench.open("meter", plug("Meter"), { volts: 5 });
      expect((await bench.run(phase("streams"))).values.seen).toEqual([1, 2, 3]);
      expect((await bench.run(phase("ended"))).values.ended).toBe(2);
      await host.close();
    });

    test("throws an error that keeps its type and both traces", async () => {
      const { host } = await bench.open("meter", plug("Meter"), { volts: 5 });
      const { end } = await bench.run(phase("fails"));
      const trace = expect.stringMatching(/plugs\.(ts|py)[\s\S]*phases\.(ts|py)/);
      expect(end).toMatchObject({ kind: "error", fault: { message: "silent", trace } });
      expect("fault" in end && end.fault?.types[0]).toBe("NoReply");
      await host.close();
    });
  });

  test("that hangs is killed once its caller is stopped, but not for losing a race", async () => {
    const phase = inLanguage(plugLanguage, "phases");
    const { host, faults } = await bench.open("meter", plug("Meter"), { volts: 5 });
    expect([(await bench.run(phase("races"))).end.kind, host.alive]).toEqual(["continue", true]);
    expect((await bench.run(phase("hangs"), { stopAt: "stop" })).end.kind).toBe("interrupted");
    expect([host.alive, faults[0]?.message]).toEqual([false, expect.stringContaining("did not stop")]);
    expect(await host.request({ op: "get", member: "volts" })).toMatchObject({ kind: "fault" });
  });

  test("has each hook called once, and close() never", async () => {
    const { host, logs } = await bench.open("other", plug("Hooks"));
    expect(await Promise.all([host.close(), host.close()])).toEqual([undefined, undefined]);
    expect(messages(logs)).toEqual(["setUp", "tearDown", "dispose"]);
  });

  test("may be a generator", async () => {
    const { host, logs } = await bench.open("other", plug("fixture"), { volts: 3 });
    expect(await host.request({ op: "get", member: "volts" })).toEqual({ kind: "value", value: 3 });
    await host.close();
    expect(messages(logs)).toEqual(["before", "after"]);
  });

  test("uses another plug while it closes, and reports a failed task and a failed close", async () => {
    const meter = await bench.open("meter", plug("Meter"), { volts: 5 });
    const { host, logs, faults } = await bench.open("other", plug("Fixture"), {}, ["meter"]);
    await expect.poll(() => faults[0]?.message).toContain("fan stalled");
    expect((await host.close())?.message).toBe("stuck");
    expect(messages(logs)).toEqual(["through the meter"]);
    await meter.host.close();
  });

  test("whose set-up fails is still torn down", async () => {
    const logs: { message: string }[] = [];
    const listener = {
      log: (line: { message: string }) => logs.push(line),
      plug: () => Promise.reject(),
      taskFailed() {},
      lost() {},
    };
    await expect(bench.workers.openPlug({ key: "other", source: plug("Broken") }, listener)).rejects.toThrow("no port");
    expect(messages(logs)).toEqual(["tearDown"]);
  });

  test("gets a warm process, unless the last one left something running", async () => {
    const pids = [];
    for (const name of ["Meter", "Leaky", "Meter"]) {
      const { host } = await bench.open("meter", plug(name), name === "Meter" ? { volts: 5 } : {});
      pids.push((await bench.run(refTo("phases.ts", "pid"))).values.pid);
      await host.close();
    }
    expect(pids[1]).toBe(pids[0]);
    expect(pids[2]).not.toBe(pids[1]);
  });

  test("is leased only where the parameters name it, through a wrapper too", async () => {
    const phase = inLanguage(plugLanguage, "phases");
    expect(await bench.workers.plugsOf(phase("carries"))).toEqual(["meter"]);
    expect(await bench.workers.plugsOf(phase("wrapped"))).toEqual(["meter"]);
    expect(await bench.workers.plugsOf(phase("whole"))).toEqual([]);
    expect(await bench.workers.plugsOf(phase("absent"))).toEqual([]);
  });
});

test("a Python plug takes keywords from TypeScript, and its error class is caught in Python", async () => {
  const { host } = await bench.open("meter", refTo("plugs.py", "Meter"), { volts: 5 });
  expect((await bench.run(refTo("phases.ts", "keywords"))).end).toEqual({ kind: "continue" });
  expect((await bench.run(refTo("phases.py", "catches"))).end).toMatchObject({ result: { caught: "silent" } });
  expect((await bench.run(refTo("phases.ts", "unawaited"))).end.kind).toBe("crashed");
  await host.close();
});

test.skipIf(lacks("numpy", hasPythonModule("numpy")))("numpy values reach a plug and the record", async () => {
  const { host } = await bench.open("meter", refTo("plugs.py", "Meter"), { volts: 5 });
  const { values } = await bench.run(refTo("phases.py", "arrays"));
  expect(JSON.stringify(values.seen)).toBe("[[2,3],[[0,1,2],[3,4,5]],0.5,true,3]");
  await host.close();
});
