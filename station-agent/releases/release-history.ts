import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { type DesiredDeployment, desiredDeployment } from "../../core/live/link.ts";
import { readStored, unlessDamaged, writeStored } from "../../procedure/stored-file.ts";

/** A rollback to any of these needs no download. */
const KEPT_RELEASES = 5;
const HISTORY_FILE = "history.json";

const stored = z.object({ deployments: z.array(desiredDeployment) });

/** A procedure's releases on this station. The first is the one to run, and the rest came before it. */
export async function readHistory(folder: string): Promise<DesiredDeployment[]> {
  return (await readStored(path.join(folder, HISTORY_FILE), stored).catch(unlessDamaged))?.deployments ?? [];
}

export function writeHistory(folder: string, deployments: readonly DesiredDeployment[]): Promise<void> {
  return writeStored(path.join(folder, HISTORY_FILE), { deployments });
}

export function withNewest(history: readonly DesiredDeployment[], newest: DesiredDeployment): DesiredDeployment[] {
  const others = history.filter(({ artifact_sha256 }) => artifact_sha256 !== newest.artifact_sha256);
  return [newest, ...others].slice(0, KEPT_RELEASES);
}

/** One that cannot be removed now, as on Windows while a file in it is open, goes the next time. */
export async function removeAllBut(folder: string, kept: readonly DesiredDeployment[]): Promise<void> {
  const names = new Set([HISTORY_FILE, ...kept.map(({ artifact_sha256 }) => artifact_sha256)]);
  for (const name of await fs.promises.readdir(folder).catch(() => [])) {
    if (!names.has(name)) await fs.promises.rm(path.join(folder, name), { recursive: true }).catch(() => {});
  }
}
