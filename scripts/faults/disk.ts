import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { systemCodeOf } from "../../core/errors/error.ts";
import { familyOf } from "../../station-agent/workers/process-tree.ts";

const SIZE_MIB = 96;
const BALLAST = Buffer.alloc(1024 * 1024);

/** A station's data folder, which can be made to refuse writes. */
export interface Disk {
  kind: "tmpfs" | "file-size limit";
  /** Leaves `spareBytes`, so that the write which fails is now one, now another. */
  fill(agentPid: number, spareBytes: number): void;
  empty(agentPid: number | undefined): void;
  remove(): void;
}

function fillUp(file: string): void {
  try {
    for (let written = 0; written <= SIZE_MIB; written++) fs.appendFileSync(file, BALLAST);
  } catch (error) {
    if (systemCodeOf(error) !== "ENOSPC") throw error;
  }
}

function smallDisk(folder: string): Disk {
  const ballast = path.join(folder, "ballast");
  return {
    kind: "tmpfs",
    fill(_agentPid, spareBytes) {
      fillUp(ballast);
      fs.truncateSync(ballast, Math.max(0, fs.statSync(ballast).size - spareBytes));
    },
    empty: () => fs.rmSync(ballast, { force: true }),
    remove: () => void spawnSync("umount", ["--lazy", folder]),
  };
}

function limitFileSize(pid: number, limit: number | "unlimited"): void {
  spawnSync("prlimit", ["--pid", String(pid), `--fsize=${limit}:`]);
}

const limitedFiles: Disk = {
  kind: "file-size limit",
  fill: limitFileSize,
  empty(agentPid) {
    // A worker that started meanwhile has inherited the limit.
    for (const pid of agentPid ? familyOf(agentPid) : []) limitFileSize(pid, "unlimited");
  },
  remove() {},
};

/** A file system of its own where this user may mount one. */
export function openDisk(folder: string): Disk {
  fs.mkdirSync(folder, { recursive: true });
  const { status } = spawnSync("mount", ["-t", "tmpfs", "-o", `size=${SIZE_MIB}m`, "tmpfs", folder]);
  return status === 0 ? smallDisk(folder) : limitedFiles;
}
