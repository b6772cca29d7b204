/** Drives the built `jigline run --json` as a script would. */
import type { SpawnOptionsWithoutStdio } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import type { StationRecord } from "../../core/run/record.ts";
import { runJigline, startJigline } from "../support/command.ts";
import { TEST_PYTHON } from "../support/peer-list.ts";

export function eventsIn(stdout: string): Record<string, unknown>[] {
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

function surroundings(folder: string): SpawnOptionsWithoutStdio {
  return { cwd: folder, env: { JIGLINE_DATA: path.join(folder, "data"), JIGLINE_PYTHON: TEST_PYTHON } };
}

export function jiglineIn(folder: string, ...args: string[]) {
  return runJigline(args, surroundings(folder));
}

export function recordsIn(folder: string, name = "record.json"): StationRecord[] {
  const file = path.join(folder, name);
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : [];
}

/** It leads a process group of its own, as it would under a shell or systemd. */
export function startRun(folder: string, ...args: string[]) {
  const command = startJigline(["run", ".", "--json", "--record", "record.json", ...args], {
    ...surroundings(folder),
    detached: true,
  });
  onTestFinished(() => void command.child.kill("SIGKILL"));
  return {
    ...command,
    send: (message: unknown) =>
      command.child.stdin.write(`${typeof message === "string" ? message : JSON.stringify(message)}\n`),
    signalGroup: (signal: NodeJS.Signals) => process.kill(-Number(command.child.pid), signal),
    ended: command.finished.then((finished) => ({
      ...finished,
      events: eventsIn(finished.stdout),
      records: recordsIn(folder),
    })),
  };
}

/** The ids of the processes that work in the folder, as workers, plug hosts and their children all do. Linux only. */
export function processesIn(folder: string): string[] {
  return fs.readdirSync("/proc").filter((pid) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/cwd`) === folder;
    } catch {
      return false;
    }
  });
}
