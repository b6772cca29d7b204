import { SerialPortMock } from "serialport";
import { SimulatedFixture } from "../simulator/fixture.ts";
import { type Port, PowerBoard } from "./power-board.ts";

const PATH = "/dev/simulated-fixture";

/** The real driver, over a port whose far end is the simulator. Every byte is still written, framed and parsed. */
export class SimulatedPowerBoard extends PowerBoard {
  constructor() {
    super({ path: PATH });
  }

  protected override createPort(options: { path: string; baudRate: number; autoOpen: false }): Port {
    SerialPortMock.binding.createPort(PATH);
    const port = new SerialPortMock(options);
    port.once("open", () => {
      const wire = port.port;
      if (!wire) return;
      const fixture = new SimulatedFixture((reply) => wire.emitData(reply));
      wire.write = async (bytes) => fixture.receive(bytes);
    });
    return port;
  }
}
