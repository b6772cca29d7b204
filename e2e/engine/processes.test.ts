import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { Journal } from "../../station-agent/journal/journal.ts";
import { PSU, procedureFolder, traceIn } from "./bench.ts";
import { jiglineIn, processesIn, recordsIn, startRun } from "./command.ts";

const STUCK = {
  typescript: `
import { spawn } from "node:child_process";
export async function stuck({ psu, measurements, log }) {
  spawn("sleep", ["600"]); await psu.set("on"); measurements.v = 2; log.info("waiting");
  for (;;);
}`,
  python: `
import subprocess
def stuck(psu, measurements, log):
    subprocess.Popen(["sleep", "600"]); psu.set("on"); measurements.v = 2; log.info("waiting")
    while True:
        try: time.sleep(600)
        except BaseException: pass`,
};

const SAFE = ["open psu", "psu on", "psu off", "close psu"];
const procedure = (main: string, teardown = "") =>
  `plugs: [${PSU}]\nmain: [{name: A, ${main}}]\nteardown: [${teardown}{name: Off, @unpowers}]`;

describe.skipIf(process.platform !== "linux").each(["typescript", "python"] as const)("%s", (language) => {
  test("a phase that will not stop is killed with its children, and teardown switches the supply off", async () => {
    const folder = procedureFolder(language, procedure("@stuck, timeout: 1s"), STUCK);
    const { code, records } = await startRun(folder).ended;
    expect([code, records[0]?.outcome, ...traceIn(folder)]).toEqual([1, "TIMEOUT", ...SAFE]);
    await expect.poll(() => processesIn(folder)).toEqual([]);
  });

  test("Ctrl+C to the whole group runs teardown, however often it is pressed", async () => {
    const folder = procedureFolder(
      language,
      procedure("@holds_and_waits", "{name: Slow, @meets, for_each: [{awaits: go}]}, "),
    );
    const run = startRun(folder, "--count", "3");
    await run.waitFor(/"waiting"/);
    run.signalGroup("SIGINT");
    await expect.poll(() => traceIn(folder)).toContain("slow");
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) run.signalGroup(signal);
    fs.appendFileSync(`${folder}/trace.log`, "go\n");
    const { code, records } = await run.ended;
    expect([code, ...records.map((record) => record.outcome)]).toEqual([130, "ABORTED"]);
    expect(records[0]?.phases.map((phase) => phase.outcome)).toEqual(["ERROR", "PASS", "PASS"]);
    expect(traceIn(folder).slice(-2)).toEqual(SAFE.slice(-2));
    await expect.poll(() => processesIn(folder)).toEqual([]);
  });

  test("kill -9 leaves no orphan, closes the plugs, and keeps what was measured", async () => {
    const folder = procedureFolder(language, procedure("@stuck, measurements: [{name: V, max: 3}]"), STUCK);
    const run = startRun(folder);
    await run.waitFor(/"waiting"/);
    const journal = new Journal(`${folder}/data`);
    const [id = ""] = await journal.all();
    expect(await journal.read(id)).toBeUndefined();
    run.child.kill("SIGKILL");
    await expect.poll(() => processesIn(folder)).toEqual([]);
    expect(traceIn(folder).at(-1)).toBe("close psu");

    const replay = await jiglineIn(folder, "replay", "--record", "replayed.json");
    expect(replay.stdout).toContain("ABORTED");
    const recovered = await journal.read(id);
    expect(recovered?.records).toMatchObject([
      { outcome: "ABORTED", phases: [{ measurements: [{ measured_value: 2 }] }, {}] },
    ]);
    expect(recordsIn(folder, "replayed.json")).toEqual(recovered?.records);
  });
});
