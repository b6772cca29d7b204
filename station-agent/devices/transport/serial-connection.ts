import { messageOf } from "../../../core/errors/error.ts";
import { DeviceError } from "../device-error.ts";
import { pause, succeedsWithin } from "../timing.ts";
import type { Connection, ControlLines, Receiver } from "./transport.ts";

export interface OpenPort {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(bytes: Buffer): Promise<void>;
  set(lines: Required<ControlLines>): Promise<void>;
  get(): Promise<unknown>;
  getBaudRate(): Promise<unknown>;
  drain(): Promise<void>;
  flush(): Promise<void>;
  close(): Promise<void>;
}

const READ_SIZE = 65_536;
const PROBE_EVERY_MS = 500;
/** A USB adapter reports bytes as drained while they are still in its own buffer. */
const ADAPTER_LATENCY_MS = 20;
const LONGEST_DRAIN_MS = 1000;

export class SerialConnection implements Connection {
  /** The system raises both on opening, and resets any line that a change leaves out. */
  #lines = { dtr: true, rts: true };
  #wireFreeAt = Number.NEGATIVE_INFINITY;
  #watchdog: NodeJS.Timeout | undefined;
  #ended = false;

  private constructor(
    private readonly port: OpenPort,
    private readonly receiver: Receiver,
    private readonly characterMs: number,
  ) {}

  static async start(port: OpenPort, receiver: Receiver, lines: ControlLines, characterMs: number) {
    const connection = new SerialConnection(port, receiver, characterMs);
    try {
      if (lines.dtr !== undefined || lines.rts !== undefined) await connection.setLines(lines);
    } catch (error) {
      await connection.close();
      throw error;
    }
    await connection.#watchForUnplugging();
    connection.#readAll().catch((cause) => connection.#lose(cause));
    return connection;
  }

  write(bytes: Buffer): Promise<void> {
    this.#wireFreeAt = Math.max(this.#wireFreeAt, performance.now()) + bytes.length * this.characterMs;
    return this.port.write(bytes);
  }

  async setLines({ dtr = this.#lines.dtr, rts = this.#lines.rts }: ControlLines): Promise<void> {
    await this.port.set({ dtr, rts }).catch((cause: unknown) => {
      throw new DeviceError("device_refused", `The port cannot set RTS and DTR: ${messageOf(cause)}.`, {
        suggestion: 'A pseudo-terminal has no such lines. Leave out "rts", "dtr" and "keying" for it.',
        cause,
      });
    });
    this.#lines = { dtr, rts };
  }

  async close(): Promise<void> {
    if (!this.#end()) return;
    const onTheWire = Math.min(LONGEST_DRAIN_MS, this.#wireFreeAt + ADAPTER_LATENCY_MS - performance.now());
    const [drained] = await Promise.all([succeedsWithin(LONGEST_DRAIN_MS, this.port.drain()), pause(onTheWire)]);
    // Output that flow control holds back would block the close.
    if (!drained) await succeedsWithin(LONGEST_DRAIN_MS, this.port.flush());
    await succeedsWithin(LONGEST_DRAIN_MS, this.port.close());
  }

  async #readAll(): Promise<void> {
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    while (!this.#ended) {
      const { bytesRead } = await this.port.read(buffer, 0, buffer.length);
      if (bytesRead === 0) throw new Error("the port has ended");
      if (!this.#ended) this.receiver.data(Buffer.from(buffer.subarray(0, bytesRead)));
    }
  }

  /** Some drivers tell an idle reader nothing of an unplugging, but fail any question about the port from then on. */
  async #watchForUnplugging(): Promise<void> {
    for (const probe of [() => this.port.get(), () => this.port.getBaudRate()]) {
      if (!(await succeedsWithin(LONGEST_DRAIN_MS, probe()))) continue;
      this.#watchdog = setInterval(() => probe().catch((cause) => this.#lose(cause)), PROBE_EVERY_MS).unref();
      return;
    }
  }

  async #lose(cause: unknown): Promise<void> {
    if (!this.#end()) return;
    await succeedsWithin(LONGEST_DRAIN_MS, this.port.close());
    this.receiver.lost(new Error(`it was unplugged or has failed (${messageOf(cause)})`, { cause }));
  }

  /** True the first time. */
  #end(): boolean {
    const wasOpen = !this.#ended;
    this.#ended = true;
    clearInterval(this.#watchdog);
    return wasOpen;
  }
}
