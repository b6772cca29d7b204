import { ReadlineParser, SerialPort, type SerialPortMock } from "serialport";

const BAUD_RATE = 115_200;
const REPLY_TIMEOUT_MS = 3000;

export type Rail = "5V" | "3V3";
export type Port = SerialPort | SerialPortMock;

/** The fixture that holds the board. It takes one line of text, and answers with one. */
export class PowerBoard {
  private readonly lines = new ReadlineParser({ delimiter: "\r\n" });
  private port: Port | undefined;

  constructor(private readonly config: { path: string }) {}

  async setUp(): Promise<void> {
    const port = this.createPort({ path: this.config.path, baudRate: BAUD_RATE, autoOpen: false });
    await new Promise<void>((resolve, reject) => port.open((error) => (error ? reject(error) : resolve())));
    port.pipe(this.lines).resume();
    this.port = port;
  }

  async tearDown(): Promise<void> {
    const { port } = this;
    if (port?.isOpen) await new Promise((resolve) => port.close(resolve));
  }

  async identify(): Promise<{ model: string; firmware: string }> {
    const [model = "", firmware = ""] = (await this.ask("ID?")).split(",");
    return { model, firmware };
  }

  async writeSerialNumber(serial: string): Promise<void> {
    // Encoded, so that nothing in a scanned label can end the line and become a command.
    await this.ask(`SERIAL ${encodeURIComponent(serial)}`);
  }

  async setPower(on: boolean): Promise<void> {
    await this.ask(`POWER ${on ? "ON" : "OFF"}`);
  }

  /** The same current is drawn from both rails. */
  async setLoad(amps: number): Promise<void> {
    await this.ask(`LOAD ${amps.toFixed(3)}`);
  }

  async volts(rail: Rail): Promise<number> {
    return Number(await this.ask(`VOLTS? ${rail}`));
  }

  /** At 12 V. */
  async inputAmps(): Promise<number> {
    return Number(await this.ask("AMPS?"));
  }

  /** The rail's volts after the last power-on, sampled every 0.05 ms. */
  async startUpCapture(rail: Rail): Promise<number[]> {
    return (await this.ask(`CAPTURE? ${rail}`)).split(",").map(Number);
  }

  protected createPort(options: { path: string; baudRate: number; autoOpen: false }): Port {
    return new SerialPort(options);
  }

  private ask(command: string): Promise<string> {
    return new Promise((resolve, reject) => {
      const answered = (line: string): void => {
        clearTimeout(timer);
        if (line === "" || line.startsWith("ERR")) reject(new Error(`The fixture answered ${command} with "${line}".`));
        else resolve(line);
      };
      const timer = setTimeout(() => {
        this.lines.off("data", answered);
        reject(new Error(`The fixture did not answer ${command} within ${REPLY_TIMEOUT_MS} ms.`));
      }, REPLY_TIMEOUT_MS);
      this.lines.once("data", answered);
      this.port?.write(`${command}\r\n`);
    });
  }
}
