const NOISE_VOLTS = 0.02;

/** Stands in for a bench supply. Phases reach its methods through the plug's key, `supply`. */
export class SimulatedSupply {
  #on = false;

  constructor(private readonly config: { volts: number }) {}

  setOutput(on: boolean): void {
    this.#on = on;
  }

  readVoltage(): number {
    const noise = (Math.random() * 2 - 1) * NOISE_VOLTS;
    return this.#on ? Number((this.config.volts + noise).toFixed(3)) : 0;
  }
}
