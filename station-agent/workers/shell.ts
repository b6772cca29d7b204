import { type ChildProcess, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { onAbort, type StopSignal } from "./abort.ts";
import { BoundedLog, captureOutput, pipesRead } from "./captured-output.ts";
import { engineFault, plainFault } from "./fault.ts";
import type { ShellJob } from "./handles.ts";
import { describeExit, killTree, STOP_GRACE_MS, signalGroup, WINDOWS } from "./process-tree.ts";
import type { LogLine, PhaseEnd } from "./protocol.ts";
import { reapIfOrphaned } from "./reaper.ts";

const POWERSHELL_FLAGS = ["-NoProfile", "-NonInteractive", "-Command"];
const SHELL_FLAGS: Record<string, string[]> = {
  powershell: POWERSHELL_FLAGS,
  pwsh: POWERSHELL_FLAGS,
  cmd: ["/d", "/s", "/c"],
};

/** Runs `executable` phases. What a command leaves running, such as a server for later phases, lives until `close`. */
export class Shells {
  /** By process group: the function that forgets it. */
  private readonly groups = new Map<number, () => void>();

  constructor(private readonly folder: string) {}

  async run(job: ShellJob, deliver: (line: LogLine) => void, signal?: StopSignal): Promise<PhaseEnd> {
    if (signal?.aborted) return { kind: "interrupted" };
    let log: BoundedLog | undefined = new BoundedLog(deliver);
    try {
      const child = this.start(job);
      const flush = captureOutput(child, "ERROR", (line) => log?.add(line));
      const end = await ended(child, signal);
      await pipesRead();
      flush();
      return end;
    } catch (error) {
      return { kind: "crashed", fault: engineFault(error) };
    } finally {
      log.flush();
      log = undefined;
      for (const [pid, forget] of this.groups) if (!WINDOWS && !signalGroup(pid, 0)) forget();
    }
  }

  close(): void {
    for (const [pid, forget] of this.groups) {
      signalGroup(pid, "SIGKILL");
      forget();
    }
  }

  private start({
    command,
    shell = WINDOWS ? "powershell" : "sh",
    workingDirectory = ".",
    env,
  }: ShellJob): ChildProcess {
    const cwd = path.resolve(this.folder, workingDirectory);
    if (!fs.existsSync(cwd)) throw new Error(`The working directory ${workingDirectory} does not exist.`);
    const child = spawn(shell, [...(SHELL_FLAGS[shell] ?? ["-c"]), shell === "cmd" ? `"${command}"` : command], {
      cwd,
      env: { ...process.env, ...env },
      detached: !WINDOWS,
      windowsHide: true,
      windowsVerbatimArguments: shell === "cmd",
      stdio: ["ignore", "pipe", "pipe"],
    });
    const { pid } = child;
    if (pid && !WINDOWS) {
      const spare = reapIfOrphaned(pid, "phase");
      this.groups.set(pid, () => {
        spare();
        this.groups.delete(pid);
      });
    }
    return child;
  }
}

function ended(child: ChildProcess, signal: StopSignal | undefined): Promise<PhaseEnd> {
  const { pid } = child;
  let timer: NodeJS.Timeout | undefined;
  const forget = onAbort(signal, () => {
    if (!pid) return;
    signalGroup(pid, "SIGTERM");
    timer = setTimeout(() => killTree(pid), WINDOWS ? 0 : STOP_GRACE_MS);
  });
  return new Promise<PhaseEnd>((resolve) => {
    child.on("error", (error) => {
      const message = `The shell ${child.spawnfile} could not be started (${error.message}). Install it, or name another.`;
      resolve({ kind: "crashed", fault: plainFault("Error", message) });
    });
    child.on("exit", (code, killedBy) => {
      if (signal?.aborted) {
        if (pid) signalGroup(pid, "SIGKILL");
        resolve({ kind: "interrupted" });
      } else if (code === 0) resolve({ kind: "continue" });
      else resolve({ kind: "fail", reason: `The command ${describeExit(code, killedBy)}.` });
    });
  }).finally(() => {
    forget();
    clearTimeout(timer);
  });
}
