/** The real drivers, with simulators at the far end. Each plug has a process of its own, so two of them come by socket. */
import { currentSignal, type PlugServices, type Remote } from "jigline";
import { Hart, Scpi } from "jigline/devices";
import { SimulatedBench } from "./bench.ts";

/** Holds the whole bench, since the pressure, the transmitter and its current depend on each other. */
export class SimulatedSource extends Scpi {
  readonly #bench: SimulatedBench;

  constructor({ log }: PlugServices) {
    const bench = new SimulatedBench();
    super({ check_errors: true }, { transport: bench.controller.transport(), log, callSignal: currentSignal });
    this.#bench = bench;
  }

  serve(part: "meter" | "loop"): Promise<{ host: string; port: number }> {
    return this.#bench[part].listen();
  }

  override async tearDown(): Promise<void> {
    await this.close();
    await this.#bench.close();
  }
}

/** A simulator shares the computer with everything else, and so can be slower than an instrument. */
const TIMEOUT = "20s";

type OnTheBench = PlugServices & { source: Remote<SimulatedSource> };

export async function simulatedMeter({ source, log }: OnTheBench): Promise<Scpi> {
  return new Scpi(
    { ...(await source.serve("meter")), check_errors: true, timeout: TIMEOUT },
    { log, callSignal: currentSignal },
  );
}

export async function simulatedTransmitter({ source, log }: OnTheBench): Promise<Hart> {
  return new Hart({ ...(await source.serve("loop")), pause: 0, timeout: TIMEOUT }, { log, callSignal: currentSignal });
}
