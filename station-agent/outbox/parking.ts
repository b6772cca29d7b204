import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { type ParkedRun, parkedRun } from "../../core/live/link.ts";
import { readStored, unlessDamaged, writeStored } from "../../procedure/stored-file.ts";

const noteSchema = z.object({ runs: z.array(parkedRun).min(1) });

/**
 * The executions that the server refused, each with a note in `outbox/ID.json` that says why. Their journals stay
 * among the outgoing ones, so losing a note costs one more refusal and never a run.
 */
export class Parking {
  private readonly notes = new Map<string, ParkedRun[]>();
  private readonly folder: string;

  private constructor(stationFolder: string) {
    this.folder = path.join(stationFolder, "outbox");
  }

  static async open(stationFolder: string): Promise<Parking> {
    const parking = new Parking(stationFolder);
    const names = await fs.promises.readdir(parking.folder).catch(() => []);
    for (const name of names.filter((each) => each.endsWith(".json")).sort()) {
      const note = await readStored(path.join(parking.folder, name), noteSchema).catch(unlessDamaged);
      if (note) parking.notes.set(path.basename(name, ".json"), note.runs);
    }
    return parking;
  }

  has(executionId: string): boolean {
    return this.notes.has(executionId);
  }

  /** Oldest first. */
  runs(): ParkedRun[] {
    return [...this.notes.values()].flat();
  }

  /** The executions that hold any of these runs, or all of them. */
  executions(runIds?: readonly string[]): string[] {
    const wanted = (run: ParkedRun): boolean => runIds?.includes(run.id) ?? true;
    return [...this.notes].filter(([, runs]) => runs.some(wanted)).map(([id]) => id);
  }

  async park(executionId: string, runs: ParkedRun[]): Promise<void> {
    this.notes.set(executionId, runs);
    await writeStored(this.fileOf(executionId), { runs }).catch(() => {});
  }

  /** Resolves to the number of runs that it held. */
  async release(executionId: string): Promise<number> {
    const count = this.notes.get(executionId)?.length ?? 0;
    this.notes.delete(executionId);
    if (count > 0) await fs.promises.rm(this.fileOf(executionId), { force: true }).catch(() => {});
    return count;
  }

  private fileOf(executionId: string): string {
    return path.join(this.folder, `${executionId}.json`);
  }
}
