import { createHash } from "node:crypto";
import { HART_COMMANDS, HartSimulator, ScpiSimulator, SimulatedHartDevice } from "jigline/devices";

export const FAULTY_SERIAL = "PT-0666";
const TOP_BAR = 10;

/** Four numbers from -1 to 1 that one serial number always has, so that units differ and a retest agrees. */
function traitsOf(serial: string): number[] {
  return [...createHash("sha256").update(serial).digest().subarray(0, 4)].map((byte) => byte / 127.5 - 1);
}

/** A pressure controller, the transmitter on its outlet, and a meter in that transmitter's loop. */
export class SimulatedBench {
  bar = 0;
  readonly transmitter = new SimulatedHartDevice();
  readonly loop = new HartSimulator({ devices: [this.transmitter] });

  readonly meter = new ScpiSimulator({
    identity: "Jigline,Simulated meter,M-0001,1.0",
    commands: { "MEASure:CURRent[:DC]?": () => this.transmitter.loopCurrent / 1000 },
  });

  readonly controller = new ScpiSimulator({
    identity: "Jigline,Simulated controller,C-0001,1.0",
    commands: {
      "UNIT:PRESsure": () => {},
      OUTPut: () => {},
      "SOURce:PRESsure": ([bar]) => this.setPressure(Number(bar)),
      "SOURce:VENT": () => this.setPressure(0),
      "MEASure:PRESsure?": () => this.bar,
    },
  });

  constructor() {
    this.transmitter.on(HART_COMMANDS.write_long_tag, (request) => {
      this.becomeUnit(request.long_tag);
      return request;
    });
  }

  async close(): Promise<void> {
    await Promise.all([this.loop, this.meter, this.controller].map((simulator) => simulator.close()));
  }

  private setPressure(bar: number): void {
    if (!(bar >= 0 && bar <= this.transmitter.state.sensor.upper)) throw new Error("The pressure is out of range");
    this.bar = bar;
  }

  /** A trim takes out the offsets, but not the bow in the middle of the range. */
  private becomeUnit(serial: string): void {
    const [offset = 0, bow = 0, zero = 0, full = 0] = traitsOf(serial);
    const bowBar = serial === FAULTY_SERIAL ? 0.035 : 0.006 * bow;
    Object.assign(this.transmitter.state, {
      longTag: serial,
      zeroOffset: 0,
      currentError: { zero: 0.05 * zero, full: 0.08 * full },
      process: () => this.bar + 0.04 * offset + bowBar * Math.sin((Math.PI * this.bar) / TOP_BAR),
    });
  }
}
