import { type ErrorFields, errorFields, JiglineError } from "../../core/errors/error.ts";
import type { EventListener } from "../engine/contract.ts";
import type { Journal } from "../journal/journal.ts";
import { type Bench, openBench } from "./bench.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Memory } from "./memory.ts";
import type { Offer } from "./procedure-source.ts";
import type { LoadedSettings } from "./settings-file.ts";
import { Slots } from "./slots.ts";

export interface SelectionOptions {
  catalogue: Catalogue;
  memory: Memory;
  journal: Journal;
  loaded: LoadedSettings;
  listener: EventListener;
  say(line: string): void;
}

export type Selected = Bench & { slots: Slots };

const versionOf = (offer: Offer | undefined): string => (offer ? `${offer.id} ${offer.revision}` : "");

/** The procedure that the station is on, and the swap to another procedure or version. Call one method at a time. */
export class Selection {
  current: Selected | undefined;
  private hasRunAny = false;
  private failed: { version: string; error: ErrorFields } | undefined;

  constructor(private readonly options: SelectionOptions) {}

  /** Why the wanted version is not the one in use. */
  get problem(): ErrorFields | undefined {
    return this.failed?.version === versionOf(this.wanted()) ? this.failed.error : undefined;
  }

  /** No further unit should start until `settle` has run. */
  get isSwapDue(): boolean {
    return versionOf(this.wanted()) !== versionOf(this.current?.offer) && !this.problem;
  }

  /** Swaps if a swap is due and no unit is under test. A version that does not open leaves the old one in use. */
  async settle(): Promise<void> {
    while (this.isSwapDue && !this.current?.slots.anyRunning) {
      const wanted = this.wanted();
      try {
        await this.swapTo(wanted);
      } catch (thrown) {
        const error = errorFields(thrown);
        this.failed = { version: versionOf(wanted), error };
        this.options.say(`${wanted?.procedure.name} cannot be run: ${error.message}`);
        if (wanted) this.options.catalogue.refuse(wanted, error);
        if (this.current && this.current.offer.id !== wanted?.id) await this.swapTo(undefined);
      }
    }
  }

  async select(offer: Offer): Promise<void> {
    if (offer.id === this.current?.offer.id) return;
    if (this.current?.slots.anyRunning) {
      throw new JiglineError("station_busy", "The station is busy, so its procedure cannot be changed now.", {
        suggestion: "Wait for the verdict.",
      });
    }
    await this.swapTo(offer);
  }

  /** Tries again what failed, as its cause may be gone. Throws if there is still nothing to run. */
  async require(): Promise<Selected> {
    if (!this.current) this.failed = undefined;
    await this.settle();
    if (this.current && this.wanted()) return this.current;
    const {
      code = "no_procedure",
      message = "No procedure is selected, or it has no deployment.",
      ...details
    } = this.problem ?? { suggestion: "Choose one, deploy one to this station, or start the agent with --procedure." };
    throw new JiglineError(code, message, details);
  }

  async close(): Promise<void> {
    for (const fault of (await this.current?.engine.close()) ?? []) this.options.say(fault);
  }

  /** A sole procedure needs no choosing, except in place of one just withdrawn: the next scan may be meant for that. */
  private wanted(): Offer | undefined {
    const { catalogue, memory } = this.options;
    const offers = catalogue.offers();
    return catalogue.find(memory.values.selected) ?? (offers.length === 1 && !this.hasRunAny ? offers[0] : undefined);
  }

  private async swapTo(offer: Offer | undefined): Promise<void> {
    const { journal, loaded, listener, memory, say } = this.options;
    const bench = offer && (await openBench(offer, journal, loaded));
    await this.close();
    const kept = offer?.id === this.current?.offer.id ? this.current?.slots : undefined;
    this.current = bench && { ...bench, slots: kept ?? new Slots(bench.offer.procedure) };
    if (!bench) return;
    const { procedure, id } = bench.offer;
    this.hasRunAny = true;
    kept?.adopt(procedure);
    memory.remember({ selected: id });
    bench.engine.subscribe(listener);
    // A worker that cannot start is reported by the first unit that needs it.
    bench.engine.warm().catch(() => {});
    say(`Ready for ${[procedure.name, procedure.version].filter(Boolean).join(" ")}.`);
  }
}
