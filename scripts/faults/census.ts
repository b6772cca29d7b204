import fs from "node:fs";
import { birthOf } from "../../station-agent/journal/writer-process.ts";
import { familyOf } from "../../station-agent/workers/process-tree.ts";

function fromProc(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

export function nameOf(pid: number): string {
  return fromProc(() => fs.readFileSync(`/proc/${pid}/comm`, "utf8")).trim();
}

/** The processes that descend from those that a round started. No other is ever signalled. */
export class Census {
  /** An id alone could by now be another program's. */
  private readonly births = new Map<number, string>();

  constructor(private readonly folder: string) {}

  /** Call it before ending a process, whose children can no longer be traced to it afterwards. */
  note(pid: number | undefined): void {
    for (const member of pid ? familyOf(pid) : []) {
      const birth = birthOf(member);
      if (birth !== undefined && birth !== "dead") this.births.set(member, birth);
    }
  }

  kill(pid: number | undefined): boolean {
    this.note(pid);
    return pid !== undefined && this.killNoted(pid);
  }

  killFamily(pid: number): boolean {
    const family = familyOf(pid);
    this.note(pid);
    return family.map((member) => this.killNoted(member)).includes(true);
  }

  /** Postgres leaves its parent at once, and is known by its working folder. */
  worksHere(pid: number): boolean {
    return fromProc(() => fs.readlinkSync(`/proc/${pid}/cwd`)).startsWith(`${this.folder}/`);
  }

  survivors(): number[] {
    for (const pid of fs.readdirSync("/proc").map(Number)) if (pid && this.worksHere(pid)) this.note(pid);
    return [...this.births.keys()].filter((pid) => this.isAlive(pid));
  }

  killSurvivors(): void {
    for (const pid of this.survivors()) this.killNoted(pid);
  }

  private isAlive(pid: number): boolean {
    return this.births.has(pid) && birthOf(pid) === this.births.get(pid);
  }

  private killNoted(pid: number): boolean {
    try {
      return this.isAlive(pid) && process.kill(pid, "SIGKILL");
    } catch {
      return false;
    }
  }
}
