/**
 * The same phases and plugs in both languages. A test's YAML names one as `@name`. They meet through files, never
 * through time: `note` appends to trace.log, and `until` waits for a line there.
 */
export const TYPESCRIPT = `
import assert from "node:assert";
import fs from "node:fs";
import { sleep } from "jigline";
const note = (line) => fs.appendFileSync("trace.log", line + "\\n");
const noted = (line) => fs.existsSync("trace.log") && fs.readFileSync("trace.log", "utf8").split("\\n").includes(line);
const until = async (line) => { while (!noted(line)) await sleep(10); };
class NoAnswer extends Error {}
class Silent extends NoAnswer {}

export function ok({ phase }) { note(phase.key); }
export function fail({ phase }) { phase.fail("open circuit"); }
export function boom() { throw new RangeError("bench on fire"); }
export function silent() { throw new Silent("no reply"); }
export function skip({ phase }) { phase.skip("not fitted"); }
export function stop({ phase }) { phase.stop("smoke"); }
export function again({ phase }) { phase.retry("settling"); }
export function asserts() { assert.equal(1, 2); }
export function swallow({ phase }) { try { phase.fail("hidden"); } catch {} }
export function exits() { process.exit(0); }
export function returns({ row }) { return row.value; }
export function records({ row, measurements }) { measurements.v = row.value; return row.returns; }
export function third({ run, measurements }) { measurements.v = run.retry_count === 2 ? 1 : 99; }
export function fails_first({ phase }) { if (!noted("failed")) { note("failed"); phase.fail("cold"); } }
export function fails_left({ run, phase }) { if (run.slot_id === "left") phase.fail("open circuit"); }
export async function waits({ log }) { log.info("waiting"); await sleep(60000, "Soak"); }
export async function bad_then_waits({ measurements, log }) { measurements.v = 99; log.info("waiting"); await sleep(60000); }
export async function meets({ phase, row }) { note(phase.key); await until(row.awaits); }
export async function released({ log }) { log.info("waiting"); await until("release"); note("done"); }
export function yes() { return true; }
export function no() { return false; }
export function truthy() { return 1; }
export function* rails({ parameters }) { for (const rail of parameters.rails) yield { rail, value: 1 }; }
export function double(value) { return value * 2; }
export function even(value) { return value % 2 === 0; }
export function source({ measurements }) { measurements.v = 2; return { gain: 3 }; }
export function reader({ first, measurements }) { measurements.seen = [first.v, first.result.gain, first.outcome]; }

export async function powers({ psu }) { await psu.set("on"); }
export async function unpowers({ psu }) { await psu.set("off"); }
export async function reads({ dmm }) { await dmm.set("read"); }
export async function interleaves({ psu, run, phase }) {
  await psu.set("enter"); await sleep(20); await psu.set("leave");
}
export async function holds({ psu, row, run }) { await psu.set("held"); await until(row.awaits); }
export async function holds_and_waits({ psu, log }) { await psu.set("on"); log.info("waiting"); await sleep(60000); }
export async function kills_plug({ psu }) { try { await psu.die(); } catch {} }
export async function hangs_in_plug({ psu }) { await psu.hang(); }
export async function via_fixture({ fixture }) { await fixture.power(); }

export class Probe {
  constructor(config) { this.config = config; }
  setUp() { if (this.config.fault === "open") throw new Error("no such port"); note("open " + this.config.label); }
  tearDown() { note("close " + this.config.label); if (this.config.fault === "close") throw new Error("relay stuck"); }
  set(what) { note(this.config.label + " " + what); }
  setting(name) { console.log("using " + this.config[name]); return this.config[name]; }
  power() { return this.config.psu.set("on"); }
  die() { process.exit(1); }
  hang() { for (;;); }
}
`;

export const PYTHON = `
import os, time
import jigline

def note(line):
    with open("trace.log", "a") as log:
        log.write(line + "\\n")
def noted(line):
    return os.path.exists("trace.log") and line in open("trace.log").read().split("\\n")
def until(line):
    while not noted(line):
        time.sleep(0.01)
class NoAnswer(Exception): pass
class Silent(NoAnswer): pass

def ok(phase): note(phase.key)
def fail(phase): phase.fail("open circuit")
def boom(): raise ValueError("bench on fire")
def silent(): raise Silent("no reply")
def skip(phase): phase.skip("not fitted")
def stop(phase): phase.stop("smoke")
def again(phase): phase.retry("settling")
def asserts(): assert 1 == 2
def swallow(phase):
    try: phase.fail("hidden")
    except BaseException: pass
def exits(): os._exit(0)
def returns(row): return row["value"]
def records(row, measurements):
    measurements.v = row["value"]
    return row.get("returns")
def third(run, measurements): measurements.v = 1 if run.retry_count == 2 else 99
def fails_first(phase):
    if not noted("failed"):
        note("failed")
        phase.fail("cold")
def fails_left(run, phase):
    if run.slot_id == "left": phase.fail("open circuit")
def waits(log):
    log.info("waiting")
    jigline.sleep(60, "Soak")
def bad_then_waits(measurements, log):
    measurements.v = 99
    log.info("waiting")
    time.sleep(60)
def meets(phase, row):
    note(phase.key)
    until(row["awaits"])
def released(log):
    log.info("waiting")
    until("release")
    note("done")
def yes(): return True
def no(): return False
def truthy(value=None): return 1
def rails(parameters):
    for rail in parameters["rails"]: yield {"rail": rail, "value": 1}
def double(value): return value * 2
def even(value): return value % 2 == 0
def source(measurements):
    measurements.v = 2
    return {"gain": 3}
def reader(first, measurements): measurements.seen = [first.v, first.result["gain"], first.outcome]

def powers(psu): psu.set("on")
def unpowers(psu): psu.set("off")
def reads(dmm): dmm.set("read")
def interleaves(psu):
    psu.set("enter"); time.sleep(0.02); psu.set("leave")
def holds(psu, row):
    psu.set("held")
    until(row["awaits"])
def holds_and_waits(psu, log):
    psu.set("on")
    log.info("waiting")
    time.sleep(60)
def kills_plug(psu):
    try: psu.die()
    except Exception: pass
def hangs_in_plug(psu): psu.hang()
def via_fixture(fixture): fixture.power()

class Probe:
    def __init__(self, psu=None, **config):
        self.psu, self.config = psu, config
    def setUp(self):
        if self.config.get("fault") == "open": raise OSError("no such port")
        note("open " + self.config["label"])
    def tearDown(self):
        note("close " + self.config["label"])
        if self.config.get("fault") == "close": raise OSError("relay stuck")
    def set(self, what): note(self.config["label"] + " " + what)
    def setting(self, name):
        print("using " + self.config[name])
        return self.config[name]
    def power(self): self.psu.set("on")
    def die(self): os._exit(1)
    def hang(self):
        while True: pass
`;
