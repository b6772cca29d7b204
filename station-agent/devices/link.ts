import { messageOf } from "../../core/errors/error.ts";
import type { LinkSettings } from "../../core/format/schema/driver-schema.ts";
import { Calls } from "./calls.ts";
import { type DeviceContext, type DeviceLog, STANDARD_ERROR_LOG } from "./device.ts";
import { DeviceError, misuse } from "./device-error.ts";
import { abandonable, following, within } from "./timing.ts";
import { chooseTransport, type LinkDefaults } from "./transport/choose-transport.ts";
import type { Connection, ControlLines, Transport } from "./transport/transport.ts";
import { WireTrace } from "./wire-trace.ts";

export interface LinkListener {
  data(bytes: Buffer): void;
  /** A new connection begins, so a message that the last one left unfinished never will be. */
  restart(): void;
}

type Work<T> = (signal: AbortSignal) => Promise<T>;

/** What the byte-stream drivers share: one connection, made again when it is lost, with its calls and its trace. */
export class Link {
  readonly transport: Transport;
  readonly log: DeviceLog;
  readonly #calls: Calls;
  readonly #trace: WireTrace | undefined;
  readonly #connectMs: number;
  #connection: Connection | undefined;
  /** Aborted when the present connection ends. */
  #alive = new AbortController();
  #wasLost = false;

  constructor(
    settings: LinkSettings,
    defaults: LinkDefaults,
    context: DeviceContext,
    private readonly listener: LinkListener,
  ) {
    this.transport = context.transport ?? chooseTransport(settings, defaults);
    this.log = context.log ?? STANDARD_ERROR_LOG;
    this.#calls = new Calls(context.callSignal);
    this.#trace = settings.trace ? new WireTrace(this.name, this.log) : undefined;
    this.#connectMs = settings.connect_timeout;
  }

  get name(): string {
    return this.transport.name;
  }

  /** Runs `work` in its turn, connected. Its signal aborts on cancellation, and when the connection is lost. */
  call<T>(signal: AbortSignal | undefined, work: Work<T>): Promise<T> {
    return this.#calls.inTurn(signal, (inTurn) => this.connected(inTurn, work));
  }

  /** As `call`, for work that sends nothing and so leaves others free to. */
  async listen<T>(signal: AbortSignal | undefined, work: Work<T>): Promise<T> {
    if (!this.#connection) await this.open(signal);
    return this.#calls.atOnce(signal, (joined) => this.#whileAlive(joined, work));
  }

  open(signal?: AbortSignal): Promise<void> {
    return this.call(signal, async () => {});
  }

  /** A turn without a connection, for a driver that may have to `disconnect` before it goes on `connected`. */
  inTurn<T>(signal: AbortSignal | undefined, work: Work<T>): Promise<T> {
    return this.#calls.inTurn(signal, work);
  }

  async connected<T>(signal: AbortSignal, work: Work<T>): Promise<T> {
    if (!this.#connection) await this.#connect(signal);
    return this.#whileAlive(signal, work);
  }

  async write(bytes: Buffer, signal: AbortSignal): Promise<void> {
    const connection = this.#present(signal);
    this.#trace?.sent(bytes);
    try {
      await abandonable(connection.write(bytes), signal);
    } catch (cause) {
      const failure = signal.aborted ? signal.reason : this.#lostError(cause);
      // The rest of an abandoned write must not go out in front of the next.
      await this.disconnect(failure);
      throw failure;
    }
  }

  async setLines(lines: ControlLines): Promise<void> {
    const connection = this.#present();
    if (!connection.setLines) throw misuse(`${this.name} has no RTS or DTR line.`, "Use a serial port.");
    this.#trace?.note(`lines ${JSON.stringify(lines)}`);
    await connection.setLines(lines);
  }

  async disconnect(reason: unknown = this.#lostError("it was closed")): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    this.#alive.abort(reason);
    this.#trace?.flush();
    await connection?.close();
  }

  async close(): Promise<void> {
    await this.#calls.cancelAll(this.name);
    await this.disconnect();
  }

  #present(signal?: AbortSignal): Connection {
    signal?.throwIfAborted();
    if (!this.#connection) throw this.#alive.signal.reason;
    return this.#connection;
  }

  #whileAlive<T>(signal: AbortSignal, work: Work<T>): Promise<T> {
    return following([signal, this.#alive.signal], work).finally(() => this.#trace?.flush());
  }

  async #connect(outer: AbortSignal): Promise<void> {
    const alive = new AbortController();
    const data = (bytes: Buffer): void => {
      if (alive.signal.aborted) return;
      this.#trace?.received(bytes);
      this.listener.data(bytes);
    };
    const lost = (cause: unknown): void => {
      if (alive.signal.aborted) return;
      this.#connection = undefined;
      this.#wasLost = true;
      alive.abort(this.#lostError(cause));
    };
    const late = () =>
      new DeviceError("device_unreachable", `${this.name} took no connection within ${this.#connectMs} ms.`, {
        suggestion: "Check its address, its power and the cable.",
      });
    this.#alive = alive;
    this.listener.restart();
    const connection = await within(this.#connectMs, outer, late, (signal) =>
      this.transport.connect({ data, lost }, signal),
    );
    alive.signal.throwIfAborted();
    this.#connection = connection;
    if (this.#wasLost) this.log.warn(`${this.name} was disconnected, and is back. It may have lost its settings.`);
    this.#wasLost = false;
  }

  #lostError(cause: unknown): DeviceError {
    return new DeviceError("device_disconnected", `${this.name} is disconnected: ${messageOf(cause)}.`, {
      suggestion: "Check its cable and power. The next call connects again.",
      cause,
    });
  }
}
