import path from "node:path";
import { z } from "zod";
import { assignment } from "../../core/live/link.ts";
import { shiftCounts } from "../../core/live/view.ts";
import { readStored, unlessDamaged, writeStored } from "../../procedure/stored-file.ts";

/** Fast units would otherwise cost a sync each. A power cut can lose this much of the shift's counts, and no run. */
const SAVE_DELAY_MS = 250;

const rememberedSchema = z.object({
  selected: z.string().optional(),
  shift: shiftCounts.optional(),
  assignment: assignment.optional(),
});
type Remembered = z.output<typeof rememberedSchema>;

/** What an agent still knows after a restart with the server away. */
export class Memory {
  private timer: NodeJS.Timeout | undefined;
  private saving = Promise.resolve();

  private constructor(
    private readonly file: string,
    readonly values: Readonly<Remembered>,
  ) {}

  static async open(folder: string): Promise<Memory> {
    const file = path.join(folder, "state.json");
    return new Memory(file, (await readStored(file, rememberedSchema).catch(unlessDamaged)) ?? {});
  }

  remember(changes: Remembered): void {
    Object.assign(this.values, changes);
    this.timer ??= setTimeout(() => this.save(), SAVE_DELAY_MS);
  }

  /** Never rejects: a full disk is reported by the journal, and the next change tries again. */
  save(): Promise<void> {
    if (!this.timer) return this.saving;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.saving = this.saving.then(() => writeStored(this.file, this.values)).catch(() => {});
    return this.saving;
  }
}
