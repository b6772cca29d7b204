import { once } from "node:events";
import { onAbort } from "../workers/abort.ts";
import { captureOutput, pipesRead } from "../workers/captured-output.ts";
import { FaultError } from "../workers/fault.ts";
import { describeExit, killTree } from "../workers/process-tree.ts";
import type { EngineLink } from "./engine-link.ts";
import { currentSignal, withScope } from "./scope.ts";
import { type Duration, milliseconds, pause } from "./time.ts";

/** How long a task has to end once it is told to stop. */
const STOP_MS = 1000;

export interface Task {
  /** Resolves when the task has ended, however it ended. */
  readonly done: Promise<void>;
  stop(): Promise<void>;
}

export interface TaskOptions {
  name?: string;
}

/** Work in the background, stopped when the phase ends or the plug closes. A task that throws makes the run ERROR. */
export interface Tasks {
  run(work: (signal: AbortSignal) => unknown, options?: TaskOptions): Task;
  /** Calls `work` now and then once a period. A call that takes longer than `maxPeriod` (default: the period) throws. */
  every(
    period: Duration,
    work: (signal: AbortSignal) => unknown,
    options?: TaskOptions & { maxPeriod?: Duration },
  ): Task;
  /** Starts a program and logs its output. It throws if the program ends by itself with a code other than 0. */
  spawn(
    program: string,
    args?: readonly string[],
    options?: TaskOptions & { cwd?: string; env?: NodeJS.ProcessEnv },
  ): Task;
}

export class TaskGroup implements Tasks {
  private readonly running = new Map<Task, string>();

  constructor(
    private readonly link: EngineLink,
    private readonly onFailure: (error: unknown, name: string) => void,
  ) {}

  readonly run: Tasks["run"] = (work, options) => {
    const name = options?.name ?? (work.name || "task");
    const cancel = new AbortController();
    // The scope is its own: a plug's task must outlive the call that started it.
    const done = withScope({ cancel, link: this.link, step: undefined }, async () => void (await work(currentSignal())))
      .catch((error) => (cancel.signal.aborted && isCancellation(error) ? undefined : this.onFailure(error, name)))
      .finally(() => this.running.delete(task));
    const task: Task = {
      done,
      stop: () => {
        cancel.abort();
        return within(STOP_MS, done);
      },
    };
    this.running.set(task, name);
    return task;
  };

  readonly every: Tasks["every"] = (period, work, { name = work.name, maxPeriod = period } = {}) => {
    const periodMs = milliseconds(period);
    const longestMs = milliseconds(maxPeriod);
    return this.run((signal) => repeat(periodMs, longestMs, work, signal), { name: name || "periodic task" });
  };

  readonly spawn: Tasks["spawn"] = (program, args = [], { name = program, cwd, env } = {}) =>
    this.run(
      async (signal) => {
        const { spawn } = await import("node:child_process");
        signal.throwIfAborted();
        const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
        const flush = captureOutput(child, "WARNING", (line) => this.link.report({ type: "log", ...line }));
        const forget = onAbort(signal, () => child.pid && killTree(child.pid));
        const [code, killedBy] = await once(child, "exit").finally(forget);
        await pipesRead();
        flush();
        if (code !== 0 && !(signal.aborted && killedBy)) throw new Error(`${program} ${describeExit(code, killedBy)}.`);
      },
      { name },
    );

  /** False if a task would not stop. It then ends with its process. */
  async stopAll(): Promise<boolean> {
    await Promise.all([...this.running.keys()].map((task) => task.stop()));
    for (const name of this.running.values()) {
      const message = `The task "${name}" did not stop when asked, so its process is replaced. Have it watch its signal.`;
      this.link.report({ type: "log", level: "WARNING", message });
    }
    return this.running.size === 0;
  }
}

async function repeat(
  periodMs: number,
  longestMs: number,
  work: (signal: AbortSignal) => unknown,
  signal: AbortSignal,
): Promise<void> {
  let due = performance.now();
  while (!signal.aborted) {
    const started = performance.now();
    try {
      await work(signal);
    } catch (error) {
      if (!signal.aborted || !isCancellation(error)) throw error;
    }
    const now = performance.now();
    if (now - started > longestMs) {
      throw new RangeError(`It overran: one call took ${Math.round(now - started)} ms, and may take ${longestMs} ms.`);
    }
    // Keeps to the beat, and does not hurry to make up for beats missed.
    due = Math.max(due + periodMs, now);
    await pause(due - now);
  }
}

function isCancellation(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return error.name === "AbortError" || (error instanceof FaultError && error.code === "cancelled");
}

function within(ms: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    work.finally(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
