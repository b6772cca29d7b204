import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { startProgram } from "../../e2e/support/command.ts";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { Bench, inLanguage, isRunning, LANGUAGES, refTo } from "../../e2e/support/workers.ts";
import { packagePath } from "../../procedure/package-path.ts";
import type { LogLine } from "./protocol.ts";
import { startWorkers } from "./start-workers.ts";

const FILES = {
  "code.ts": `import { spawn } from "node:child_process";
import fs from "node:fs";
import { sleep } from "jigline";
export function spins({ measurements, ui, log }) {
  measurements.pids = [process.pid, spawn("sleep", ["600"]).pid, spawn("sleep", ["600"], { detached: true }).pid];
  for (let n = 1; n <= 50; n++) ui.count = n;
  log.info("stop");
  for (;;) {}
}
export async function waits({ log, phase }) {
  try { phase.fail("cracked"); } catch {}
  try { log.info("stop"); await sleep("10m"); } finally { log.info("cleaned up"); }
}
export function dies({ measurements }) { measurements.volts = 5; process.kill(process.pid, "SIGKILL"); }
export function pid({ measurements }) { measurements.pid = process.pid; }
export function forever() { fs.writeFileSync("typescript.pid", String(process.pid)); for (;;) {} }
export class Supply { tearDown() { console.log("off"); fs.appendFileSync("closed", "typescript "); } }`,
  "code.py": `import os, pathlib, subprocess, time
def spins(measurements, ui, log):
    children = [subprocess.Popen(["sleep", "600"], start_new_session=apart).pid for apart in (False, True)]
    measurements.pids = [os.getpid(), *children]
    for n in range(1, 51): ui.count = n
    log.info("stop")
    while True:
        try: time.sleep(600)
        except BaseException: pass
def waits(log, phase):
    try: phase.fail("cracked")
    except BaseException: pass
    try: log.info("stop"); time.sleep(600)
    finally: log.info("cleaned up")
def dies(measurements): measurements.volts = 5; os.kill(os.getpid(), 9)
def pid(measurements): measurements.pid = os.getpid()
def forever():
    pathlib.Path("python.pid").write_text(str(os.getpid()))
    10 ** 10 ** 10
class Supply:
    def __del__(self):
        print("off")
        with open("closed", "a") as closed: closed.write("python ")`,
};

describe.concurrent.each(LANGUAGES)("a %s worker", (language) => {
  const phase = inLanguage(language, "code");

  test("that will not stop is killed with its children, keeps its values, and is replaced", async (context) => {
    const bench = await Bench.start(FILES);
    context.onTestFinished(() => bench.workers.close());
    const { end, values, reports } = await bench.run(phase("spins"), { stopAt: "stop" });
    expect(end.kind).toBe("interrupted");
    expect(reports.findLast((report) => report.type === "ui_value")?.value).toBe(50);
    await context.expect.poll(() => (values.pids as number[]).map(isRunning)).toEqual([false, false, false]);

    const stopped = await bench.run(phase("waits"), { stopAt: "stop" });
    expect([stopped.end, stopped.logs.at(-1)]).toEqual([{ kind: "interrupted", failure: "cracked" }, "cleaned up"]);

    const died = await bench.run(phase("dies"));
    expect(died.end).toMatchObject({ kind: "crashed", fault: { message: expect.stringContaining("SIGKILL") } });
    expect(died.values).toEqual({ volts: 5 });

    const { pid } = (await bench.run(phase("pid"))).values;
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.kill(pid as number, signal);
    expect((await bench.run(phase("pid"))).values.pid).toBe(pid);
  });
});

test("when the engine is killed, plugs close and no process is left, however busy", async () => {
  const engine = `import { startWorkers } from ${JSON.stringify(packagePath("station-agent/workers/start-workers.ts"))};
const targets = [{ language: "typescript", file: "code.ts" }, { language: "python", file: "code.py" }];
const workers = await startWorkers({ folder: import.meta.dirname, targets, plugKeys: [] });
const listener = { report() {}, finished() {}, log() {} };
for (const target of targets) await workers.openPlug({ key: "supply", source: { ...target, name: "Supply" } }, listener);
for (const target of targets) workers.run({ target: { ...target, name: "forever" }, phase: { key: "a", name: "A" } }, listener);
workers.runShell({ command: "trap '' TERM; echo $$ > shell.pid; sleep 600" }, () => {});`;
  const folder = scratchFolder({ ...FILES, "engine.mjs": engine });
  const read = (file: string): string => fs.readFileSync(path.join(folder, file), { encoding: "utf8", flag: "a+" });
  const pids = (): number[] => ["typescript", "python", "shell"].map((name) => Number(read(`${name}.pid`)));
  const running = startProgram(process.execPath, ["--import", "tsx", path.join(folder, "engine.mjs")]);
  await expect.poll(() => pids().every(Boolean) || running.output()).toBe(true);
  await running.stop("SIGKILL");
  await expect.poll(() => pids().map(isRunning)).toEqual([false, false, false]);
  await expect.poll(() => read("closed").trim().split(" ").sort()).toEqual(["python", "typescript"]);
});

describe("a shell phase", () => {
  test("passes on exit code 0 only, and logs both streams", async () => {
    const { workers } = await Bench.forTest({ "tools/name.txt": "flasher" });
    const logs: LogLine[] = [];
    const job = { command: 'cat name.txt; echo "$NOTE" >&2; exit 3', workingDirectory: "tools", env: { NOTE: "bad" } };
    expect(await workers.runShell(job, (line) => logs.push(line))).toEqual({
      kind: "fail",
      reason: "The command exited with code 3.",
    });
    expect(logs).toHaveLength(2);
    expect(logs).toEqual(
      expect.arrayContaining([
        { level: "INFO", message: "flasher" },
        { level: "ERROR", message: "bad" },
      ]),
    );
    expect(await workers.runShell({ command: "true" }, () => {})).toEqual({ kind: "continue" });
    expect((await workers.runShell({ command: "true", shell: "no-such-shell" }, () => {})).kind).toBe("crashed");
    expect((await workers.runShell({ command: "true", workingDirectory: "gone" }, () => {})).kind).toBe("crashed");
  });

  test("is stopped with its children, and what it leaves running ends with the workers", async () => {
    const { workers } = await Bench.forTest({});
    const pids: number[] = [];
    const stop = new AbortController();
    await workers.runShell({ command: "sleep 600 & echo $!" }, ({ message }) => pids.push(Number(message)));
    const noteAndStop = ({ message }: LogLine): void => {
      pids.push(Number(message));
      stop.abort();
    };
    expect((await workers.runShell({ command: "sleep 600 & echo $!; wait" }, noteAndStop, stop.signal)).kind).toBe(
      "interrupted",
    );
    await expect.poll(() => pids.map(isRunning)).toEqual([true, false]);
    await workers.close();
    await expect.poll(() => pids.map(isRunning)).toEqual([false, false]);
  });
});

describe("Python", () => {
  test("that is missing or too old is refused with the cure", async () => {
    const folder = scratchFolder({ old: "#!/bin/sh\necho 'It is Python 3.8.0.' >&2; exit 1" });
    fs.chmodSync(path.join(folder, "old"), 0o755);
    const start = (python: string) =>
      startWorkers({ folder, targets: [refTo("a.py", "a")], plugKeys: [], python: path.join(folder, python) });
    const suggestion = expect.stringContaining("JIGLINE_PYTHON");
    await expect(start("absent")).rejects.toMatchObject({ code: "python_unavailable", suggestion });
    await expect(start("old")).rejects.toMatchObject({ message: expect.stringContaining("3.8.0"), suggestion });
  });

  test("comes from the folder's virtual environment, and a shim is run only once", async () => {
    const shim = '#!/bin/sh\necho started >> "$(dirname "$0")/starts"\nexec python3 "$@"';
    const folder = scratchFolder({ ".venv/bin/python": shim });
    fs.chmodSync(path.join(folder, ".venv/bin/python"), 0o755);
    const workers = await startWorkers({ folder, targets: [refTo("a.py", "a")], plugKeys: [] });
    await workers.warm("python", 3);
    await workers.close();
    expect(fs.readFileSync(path.join(folder, ".venv/bin/starts"), "utf8")).toBe("started\n");
  });
});

test("with debugging on, a TypeScript worker says where a debugger can attach", async () => {
  const notices: string[] = [];
  await Bench.forTest(
    { "a.ts": "export default () => {}" },
    { debug: { port: 0, announce: (text) => notices.push(text) } },
  );
  await expect.poll(() => notices[0]).toMatch(/ws:\/\/127\.0\.0\.1:\d+/);
  const listing = await fetch(`http://${notices[0]?.match(/127\.0\.0\.1:\d+/)?.[0]}/json`);
  expect(await listing.json()).toMatchObject([{ type: "node" }]);
});
