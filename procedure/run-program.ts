import { type ChildProcess, spawn } from "node:child_process";
import path from "node:path";
import readline from "node:readline";
import { JiglineError, messageOf } from "../core/errors/error.ts";

const MOST_OUTPUT_BYTES = 32 * 2 ** 20;
const LAST_LINES = 8;
const HAS_GROUPS = process.platform !== "win32";

/** Jigline's own secrets, and what would point git at another repository. */
const NOT_INHERITED = /^(JIGLINE_.*|DATABASE_URL|PGPASSWORD|GIT_(DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|TRACE.*))$/;

export interface ProgramOptions {
  cwd: string;
  signal: AbortSignal;
  env?: Record<string, string>;
  /** Hears each line of standard output as it comes. */
  onLine?(line: string): void;
}

function environmentWith(added: ProgramOptions["env"]): NodeJS.ProcessEnv {
  const inherited = { ...process.env };
  for (const name of Object.keys(inherited)) if (NOT_INHERITED.test(name)) delete inherited[name];
  return { ...inherited, ...added };
}

function killWithChildren(child: ChildProcess): void {
  try {
    if (HAS_GROUPS && child.pid) process.kill(-child.pid, "SIGKILL");
    else child.kill();
  } catch {
    // It has ended already.
  }
}

/**
 * Runs a program to its end, with no shell and no terminal to ask on. Resolves to its standard output.
 * @throws `program_failed` with the program's last words, or the signal's reason.
 */
export function runProgram(program: string, args: readonly string[], options: ProgramOptions): Promise<string> {
  const { cwd, signal, env, onLine } = options;
  const name = path.basename(program);
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const child = spawn(program, args, {
      cwd,
      env: environmentWith(env),
      stdio: ["ignore", "pipe", "pipe"],
      detached: HAS_GROUPS,
      windowsHide: true,
    });
    const output: Buffer[] = [];
    let outputBytes = 0;
    let lastLines: string[] = [];
    const stop = (): void => killWithChildren(child);
    signal.addEventListener("abort", stop);
    child.stdout.on("data", (chunk: Buffer) => {
      outputBytes += chunk.length;
      if (outputBytes > MOST_OUTPUT_BYTES) stop();
      else output.push(chunk);
    });
    if (onLine) readline.createInterface(child.stdout).on("line", onLine);
    readline.createInterface(child.stderr).on("line", (line) => {
      if (line.trim()) lastLines = [...lastLines, line].slice(-LAST_LINES);
    });
    child.on("error", (cause) => {
      const details = { cause, suggestion: `Install ${name} and put it on PATH.` };
      reject(new JiglineError("program_failed", `${name} could not be started: ${messageOf(cause)}`, details));
    });
    child.on("close", (code, killedBy) => {
      signal.removeEventListener("abort", stop);
      const why = lastLines.join("\n") || `${name} ended with ${code ?? killedBy}.`;
      if (signal.aborted) reject(signal.reason);
      else if (outputBytes > MOST_OUTPUT_BYTES) reject(new JiglineError("too_large", `${name} listed too much.`));
      else if (code === 0) resolve(Buffer.concat(output).toString());
      else reject(new JiglineError("program_failed", why));
    });
  });
}
