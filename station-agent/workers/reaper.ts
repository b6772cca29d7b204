/**
 * Ends what the engine leaves behind when it is killed. Workers and hosts exit by themselves when their channel
 * closes, but a shell command has no channel and a busy loop never looks at it. One shell process outlives the engine
 * for them; a watchdog thread in each worker would double the cost of starting it. On Windows, Node's job object
 * does this.
 */
import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { WINDOWS } from "./process-tree.ts";

/** Each input line lists all the groups. At the end of input, phases get 1.5 s, and plugs 10 s to close. */
const SCRIPT = `
trap '' INT TERM HUP
while IFS=: read -r a b; do phases=$a; plugs=$b; done
signal() { name=$1; shift; found=1; for group; do kill -s "$name" -- "-$group" && found=0; done; return $found; }
signal TERM $phases
tick=0
while signal 0 $phases $plugs && [ $tick -lt 100 ]; do
  sleep 0.1
  tick=$((tick + 1))
  [ $tick -eq 15 ] && signal KILL $phases && phases=
done
signal KILL $phases $plugs`;

export type ProcessRole = "phase" | "plug";

const groups: Record<ProcessRole, Set<number>> = { phase: new Set(), plug: new Set() };
let input: Socket | undefined;

/** Has the process group of `pid` killed if this process dies. Returns the function that calls that off. */
export function reapIfOrphaned(pid: number, role: ProcessRole): () => void {
  groups[role].add(pid);
  tellReaper();
  return () => {
    if (groups[role].delete(pid)) tellReaper();
  };
}

function tellReaper(): void {
  if (WINDOWS) return;
  input ??= startReaper();
  input?.write(`${[...groups.phase].join(" ")}:${[...groups.plug].join(" ")}\n`);
}

function startReaper(): Socket | undefined {
  const reaper = spawn("/bin/sh", ["-c", SCRIPT], { cwd: "/", detached: true, stdio: ["pipe", "ignore", "ignore"] });
  const forget = (): void => {
    input = undefined;
  };
  reaper.on("error", forget).on("exit", forget).unref();
  return (reaper.stdin as Socket | undefined)?.on("error", forget).unref();
}
