import { type ChildProcessWithoutNullStreams, type SpawnOptionsWithoutStdio, spawn } from "node:child_process";
import { packagePath } from "../../procedure/package-path.ts";

export const JIGLINE_BIN = packagePath("bin/jigline.js");

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface RunningCommand {
  child: ChildProcessWithoutNullStreams;
  finished: Promise<Finished>;
  /** Standard output and error so far, interleaved. */
  output(): string;
  /** Rejects, with all the output, if the command ends before it prints a match. */
  waitFor(pattern: RegExp): Promise<RegExpMatchArray>;
  stop(signal?: NodeJS.Signals): Promise<Finished>;
}

/** Starts the built `jigline` command. `options.env` adds to this process's environment. */
export function startJigline(args: string[], options: SpawnOptionsWithoutStdio = {}): RunningCommand {
  return startProgram(process.execPath, [JIGLINE_BIN, ...args], options);
}

export function runJigline(args: string[], options: SpawnOptionsWithoutStdio = {}): Promise<Finished> {
  const command = startJigline(args, options);
  command.child.stdin.end();
  return command.finished;
}

export function startProgram(file: string, args: string[], options: SpawnOptionsWithoutStdio = {}): RunningCommand {
  const child = spawn(file, args, { ...options, env: { ...process.env, ...options.env } });
  const text = { stdout: "", stderr: "", both: "" };
  const watchers = new Set<() => void>();
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (chunk: string) => {
      text[stream] += chunk;
      text.both += chunk;
      for (const watcher of watchers) watcher();
    });
  }
  // A command may end before it has read its input.
  child.stdin.on("error", () => {});
  const finished = new Promise<Finished>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code) => resolve({ code, stdout: text.stdout, stderr: text.stderr }));
  });
  return {
    child,
    finished,
    output: () => text.both,
    waitFor: (pattern) =>
      new Promise((resolve, reject) => {
        const watcher = (): void => {
          const match = text.both.match(pattern);
          if (!match) return;
          watchers.delete(watcher);
          resolve(match);
        };
        watchers.add(watcher);
        watcher();
        finished.then(() => reject(new Error(`ended before printing ${pattern}:\n${text.both}`)), reject);
      }),
    stop: (signal = "SIGTERM") => {
      child.kill(signal);
      return finished;
    },
  };
}
