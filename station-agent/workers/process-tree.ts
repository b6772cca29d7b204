import { spawnSync } from "node:child_process";
import fs from "node:fs";

export const WINDOWS = process.platform === "win32";

/** How long code has, once asked to stop, before it is killed. */
export const STOP_GRACE_MS = 2000;

/** Signals the process group that `pid` leads. False if none of it is left. Windows has no groups. */
export function signalGroup(pid: number, signal: NodeJS.Signals | 0): boolean {
  return !WINDOWS && trySignal(-pid, signal);
}

/** Kills a running process and all that descend from it, those that left its group too. */
export function killTree(pid: number): void {
  if (WINDOWS) {
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
    return;
  }
  for (const member of familyOf(pid)) {
    signalGroup(member, "SIGKILL");
    trySignal(member, "SIGKILL");
  }
}

/** The process, and then all that descend from it. */
export function familyOf(pid: number): number[] {
  const family = [pid];
  for (const member of family) family.push(...childrenOf(member));
  return family;
}

function trySignal(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

function childrenOf(pid: number): number[] {
  return (listChildren(pid).match(/\d+/g) ?? []).map(Number);
}

function listChildren(pid: number): string {
  try {
    const threads = fs.readdirSync(`/proc/${pid}/task`);
    return threads.map((thread) => fs.readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8")).join(" ");
  } catch {
    return spawnSync("pgrep", ["-P", String(pid)], { encoding: "utf8" }).stdout ?? "";
  }
}

/** `exited with code 3` or `was killed by SIGSEGV`. */
export function describeExit(code: number | null, signal: NodeJS.Signals | null): string {
  return signal ? `was killed by ${signal}` : `exited with code ${code}`;
}
