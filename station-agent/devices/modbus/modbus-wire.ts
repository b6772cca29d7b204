import { EventEmitter } from "node:events";
import type { ModbusRTU } from "modbus-serial/ModbusRTU.js";
import type { z } from "zod";
import { messageOf } from "../../../core/errors/error.ts";
import type { modbusConfig } from "../../../core/format/schema/driver-schema.ts";
import type { DeviceContext } from "../device.ts";
import { DeviceError, requireOptions, requireWhole } from "../device-error.ts";
import { Link } from "../link.ts";
import { MessageQueue } from "../notifier/message-queue.ts";
import { type CallOptions, pause, timedOut, timeoutOf, within } from "../timing.ts";
import { characterMs } from "../transport/serial.ts";
import { type Exchange, rtuExchange, tcpExchange } from "./envelopes.ts";

export type ModbusSettings = z.output<typeof modbusConfig>;

export interface ModbusOptions extends CallOptions {
  /** In place of the configured one, for a bus with several devices. */
  unitId?: number;
}

const MODBUS_PORT = 502;
/** RTU frames are parted by this many characters of silence. */
const FRAME_GAP = 3.5;

/** The device answered with an exception, such as 2, an illegal data address. */
export class ModbusError extends DeviceError {
  constructor(
    message: string,
    readonly exception: number,
  ) {
    super("device_refused", message);
  }
}

/** What modbus-serial takes for a port. It makes and reads the frames, and the link carries them. */
class FramePort extends EventEmitter {
  readonly isOpen = true;
  request: Buffer = Buffer.alloc(0);

  open(opened: () => void): void {
    opened();
  }

  write(frame: Buffer): void {
    this.request = frame;
  }
}

export class ModbusWire {
  readonly link: Link;
  readonly #chunks = new MessageQueue<Buffer>(1024);
  readonly #isTcp: boolean;
  #echoes: boolean;
  #transaction = 0;
  #sendFrom = 0;

  constructor(
    private readonly settings: ModbusSettings,
    context: DeviceContext,
  ) {
    const listener = { data: (bytes: Buffer) => this.#chunks.push(bytes), restart: () => void this.#chunks.drain() };
    this.link = new Link(settings, { port: MODBUS_PORT }, context, listener);
    this.#isTcp = settings.framing ? settings.framing === "tcp" : this.link.transport.isSocket;
    this.#echoes = settings.echo;
  }

  /** `start` makes one request of the client. */
  async transact<T>(options: ModbusOptions, start: (client: ModbusRTU) => Promise<T>): Promise<T> {
    requireOptions(options, "unitId");
    const ms = timeoutOf(options.timeout, this.settings.timeout);
    // On a serial bus 0 is a broadcast, which nothing confirms.
    const unitId = requireWhole("The unit id", options.unitId ?? this.settings.unit_id, this.#isTcp ? 0 : 1, 255);
    const source = `Modbus unit ${unitId} at ${this.link.name}`;
    const { default: Client } = await import("modbus-serial");
    const port = new FramePort();
    const client = new Client(port);
    client.open();
    client.setID(unitId);
    const result = start(client);
    const late = timedOut(
      `${source} sent no valid reply`,
      ms,
      "Check unit_id and the port's settings, with trace: true.",
    );
    port.emit("data", await this.link.call(options.signal, (signal) => this.#carry(port.request, ms, late, signal)));
    return result.catch((error: { modbusCode?: number }) => {
      const message = `${source} answered with ${messageOf(error)}.`;
      throw error.modbusCode === undefined
        ? new DeviceError("bad_reply", message)
        : new ModbusError(message, error.modbusCode);
    });
  }

  async #carry(request: Buffer, ms: number, late: () => Error, signal: AbortSignal): Promise<Buffer> {
    await pause(this.#sendFrom - performance.now(), signal);
    const exchange = this.#exchangeFor(request);
    const sentAt = performance.now();
    try {
      const reply = await within(ms, signal, late, (limited) => this.#complete(exchange, limited));
      if (!this.#isTcp) this.#sendFrom = performance.now() + FRAME_GAP * characterMs(this.settings);
      return reply;
    } catch (error) {
      // An RTU reply does not say which request it answers, so a late one gets as long again to go by unread.
      if (!this.#isTcp) this.#sendFrom = sentAt + 2 * Math.max(ms, this.settings.timeout);
      if (this.link.transport.isSocket) await this.link.disconnect();
      throw error;
    }
  }

  #exchangeFor(request: Buffer): Exchange {
    this.#transaction = (this.#transaction + 1) & 0xffff;
    if (this.#isTcp) return tcpExchange(request, this.#transaction);
    return rtuExchange(request, this.#echoes, () => {
      this.#echoes = true;
    });
  }

  async #complete(exchange: Exchange, signal: AbortSignal): Promise<Buffer> {
    this.#chunks.drain();
    await this.link.write(exchange.bytes, signal);
    for (;;) {
      const reply = exchange.receive(await this.#chunks.take({ signal }));
      if (reply) return reply;
    }
  }
}
