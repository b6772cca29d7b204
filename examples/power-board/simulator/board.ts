/** Its 3.3 V inductor has a cracked joint, so that rail sags under load. */
export const FAULTY_SERIAL = "PB-0666";

const INPUT_VOLTS = 12;
const CAPTURE_SAMPLES = 400;
const SAMPLE_MS = 0.05;

const RAILS = {
  "5V": { volts: 5, ohms: 0.018, delayMs: 1.5 },
  "3V3": { volts: 3.3, ohms: 0.011, delayMs: 7 },
};
export type RailName = keyof typeof RAILS;

export function isRail(name: string): name is RailName {
  return Object.hasOwn(RAILS, name);
}

const noise = (size: number): number => (Math.random() - 0.5) * size;

/** The electrical behaviour of one board. Each is a little different, and all but one are within their limits. */
export class SimulatedBoard {
  serial = "";
  powered = false;
  loadAmps = 0;
  private readonly trim = 1.003 + noise(0.008);
  private readonly efficiency = 0.905 + noise(0.03);
  private readonly idleAmps = 0.026 + noise(0.008);

  volts(rail: RailName): number {
    if (!this.powered) return 0;
    const crackOhms = rail === "3V3" && this.serial.toUpperCase() === FAULTY_SERIAL ? 0.09 : 0;
    return RAILS[rail].volts * this.trim - this.loadAmps * (RAILS[rail].ohms + crackOhms) + noise(0.002);
  }

  inputAmps(): number {
    if (!this.powered) return 0;
    const outputWatts = this.loadAmps * (RAILS["5V"].volts + RAILS["3V3"].volts);
    return this.idleAmps + outputWatts / this.efficiency / INPUT_VOLTS;
  }

  /** The step response of a regulator that is a little underdamped. */
  startUp(rail: RailName): number[] {
    const [decay, ringing] = [0.62, 0.6];
    return Array.from({ length: CAPTURE_SAMPLES }, (_, index) => {
      const ms = Math.max(0, index * SAMPLE_MS - RAILS[rail].delayMs);
      const remaining = Math.exp(-decay * ms) * (Math.cos(ringing * ms) + (decay / ringing) * Math.sin(ringing * ms));
      return (this.powered ? RAILS[rail].volts * this.trim * (1 - remaining) : 0) + noise(0.02);
    });
  }
}
