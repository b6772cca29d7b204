/** What this process and its descendants hold, from /proc. */
import fs from "node:fs";

export interface ProcessUse {
  processes: number;
  /** Shared pages are divided among the processes that share them. */
  megabytes: number;
  openFiles: number;
}

function read(file: string): string {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

function withDescendants(pid: string): string[] {
  const children = read(`/proc/${pid}/task/${pid}/children`).split(" ").filter(Boolean);
  return [pid, ...children.flatMap(withDescendants)];
}

export function processUse(root = process.pid): ProcessUse {
  const pids = withDescendants(String(root)).filter((pid) => fs.existsSync(`/proc/${pid}/fd`));
  const sum = (of: (pid: string) => number) => pids.reduce((total, pid) => total + of(pid), 0);
  return {
    processes: pids.length,
    megabytes: sum((pid) => Number(/^Pss:\s*(\d+)/m.exec(read(`/proc/${pid}/smaps_rollup`))?.[1] ?? 0)) / 1024,
    openFiles: sum((pid) => fs.readdirSync(`/proc/${pid}/fd`).length),
  };
}
