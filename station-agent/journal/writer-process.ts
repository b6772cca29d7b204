/** Tells the journal of a dead process from one that another `jigline` on the same data folder is still writing. */
import fs from "node:fs";
import { systemCodeOf } from "../../core/errors/error.ts";

export interface WriterProcess {
  pid: number;
  /** Where the system tells: differs between two processes that had the same id, also across a restart. */
  birth?: string;
}

const STATE_FIELD = 0;
const START_TIME_FIELD = 19;

export function birthOf(pid: number): string | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    const boot = fs.readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
    return fields[STATE_FIELD] === "Z" ? "dead" : `${boot}/${fields[START_TIME_FIELD]}`;
  } catch {
    return undefined;
  }
}

let own: WriterProcess | undefined;

export function thisProcess(): WriterProcess {
  own ??= { pid: process.pid, birth: birthOf(process.pid) };
  return own;
}

export function isAnotherLiveProcess({ pid, birth }: WriterProcess): boolean {
  if (pid === process.pid || pid <= 0) return false;
  if (birth !== undefined) return birthOf(pid) === birth;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === "EPERM";
  }
}
