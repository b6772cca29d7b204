import { once } from "node:events";
import net from "node:net";
import type { z } from "zod";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { serialPortConfig } from "../../core/format/schema/driver-schema.ts";
import { checkConfig } from "./check-config.ts";
import { serialTransport } from "./transport/serial.ts";
import { socketConnection } from "./transport/tcp.ts";
import type { Connection, Receiver, Transport } from "./transport/transport.ts";

/** Takes the bytes that one client sends. */
export type Session = (bytes: Buffer) => void;
export type Send = (bytes: Buffer) => void;
export type SerialPortConfig = z.input<typeof serialPortConfig>;

/** A client that never reads must not make the simulator hold its replies without end. */
const MOST_UNSENT_WRITES = 10_000;

/** A device at the far end of a wire: in this process, on a socket or on a serial port, even all at once. */
export abstract class Simulator {
  readonly #closers = new Set<() => unknown>();

  constructor(
    private readonly name: string,
    private readonly serialDefaults: SerialPortConfig = {},
  ) {}

  /** Starts to serve one client, until `ended` aborts. */
  protected abstract attach(send: Send, ended: AbortSignal): Session;

  /** For a driver in this process. Every byte is still encoded, framed and parsed. */
  transport(): Transport {
    const connect = async (driver: Receiver): Promise<Connection> => {
      const simulator = this.#serve(() => ({
        write: async (bytes) => void setImmediate(driver.data, Buffer.from(bytes)),
        close: async () => driver.lost("the simulator was closed"),
      }));
      return {
        write: async (bytes) => simulator.data(Buffer.from(bytes)),
        setLines: async () => {},
        close: async () => simulator.lost("the driver was closed"),
      };
    };
    return { name: this.name, isSocket: true, connect };
  }

  /** By default on a free port of the loopback address. */
  async listen({ host = "127.0.0.1", port = 0 } = {}): Promise<{ host: string; port: number }> {
    const server = net.createServer({ noDelay: true }, (socket) =>
      this.#serve((receiver) => socketConnection(socket, receiver)),
    );
    await once(server.listen(port, host), "listening").catch((cause: unknown) => {
      throw new JiglineError("port_unavailable", `The simulator cannot listen: ${messageOf(cause)}.`, { cause });
    });
    this.#closers.add(() => server.close());
    return { host, port: (server.address() as net.AddressInfo).port };
  }

  async serveSerial(config: SerialPortConfig): Promise<void> {
    const settings = checkConfig("The simulator's port", serialPortConfig, { ...this.serialDefaults, ...config });
    let served: Receiver | undefined;
    const relay: Receiver = { data: (bytes) => served?.data(bytes), lost: (cause) => served?.lost(cause) };
    const connection = await serialTransport(settings).connect(relay, new AbortController().signal);
    served = this.#serve(() => connection);
  }

  /** Stops serving everywhere, and disconnects every client. */
  async close(): Promise<void> {
    const closers = [...this.#closers];
    this.#closers.clear();
    await Promise.all(closers.map((close) => close()));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #serve(connect: (receiver: Receiver) => Connection): Receiver {
    const ended = new AbortController();
    let unsent = 0;
    let written = Promise.resolve();
    const lost = (): void => {
      ended.abort();
      this.#closers.delete(close);
    };
    const close = (): Promise<void> => {
      lost();
      return connection.close();
    };
    const send: Send = (bytes) => {
      if (ended.signal.aborted) return;
      if (++unsent > MOST_UNSENT_WRITES) return void close();
      written = written.then(() => connection.write(bytes)).then(() => void unsent--, close);
    };
    const receiver: Receiver = { data: this.attach(send, ended.signal), lost };
    const connection = connect(receiver);
    this.#closers.add(close);
    return receiver;
  }
}
