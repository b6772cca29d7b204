import type { z } from "zod";
import { serialConfig } from "../../../core/format/schema/driver-schema.ts";
import { checkConfig } from "../check-config.ts";
import { Device, type DeviceContext } from "../device.ts";
import { DeviceError, requireOptions } from "../device-error.ts";
import { type FrameDecoder, FrameFault } from "../framing/framing.ts";
import { Link } from "../link.ts";
import { type Filter, passes } from "../notifier/filters.ts";
import { MessageQueue } from "../notifier/message-queue.ts";
import { failureText, Notifier, noSubscriber } from "../notifier/notifier.ts";
import { matching, type Pattern } from "../notifier/pattern.ts";
import { type CallOptions, timedOut, timeoutOf, within } from "../timing.ts";
import type { ControlLines } from "../transport/transport.ts";
import * as formats from "./message-format.ts";

export type SerialConfig = z.input<typeof serialConfig>;

export interface SerialContext extends DeviceContext {
  /** Codecs from the builder, in place of a ProtoDef file. */
  codecs?: formats.Codecs;
}

/** A function works only in the driver's own process. From a phase, give a pattern. */
export type Match<Message> = Pattern | ((message: Message) => boolean);

function filterOf<Message>(match: Match<Message> | undefined): Filter<Message> {
  if (match === undefined || match === null) return true;
  return typeof match === "function" ? match : matching(match);
}

/** Messages over a serial port or a socket: text for lines, objects with a protocol, and otherwise bytes. */
export class SerialDevice<Message = unknown> extends Device {
  /** Gets every good message, whether or not it is also received. */
  readonly notifier: Notifier<Message>;
  readonly #settings: formats.SerialSettings;
  readonly #context: SerialContext;
  readonly #link: Link;
  readonly #inbox: MessageQueue<Message | FrameFault>;
  readonly #queues = new Map<string, MessageQueue<Message>>();
  #format: formats.MessageFormat | undefined;
  #decode: FrameDecoder<unknown> | undefined;

  constructor(config: SerialConfig = {}, context: SerialContext = {}) {
    const settings = checkConfig("The serial driver", serialConfig, config);
    super(settings.lazy);
    this.#settings = settings;
    this.#context = context;
    this.#inbox = new MessageQueue(settings.queue_size);
    this.#link = new Link(settings, {}, context, {
      data: (bytes) => this.#take(bytes),
      restart: () => this.clear(),
    });
    this.notifier = new Notifier({ onError: (failure) => this.#link.log.warn(failureText(failure)) });
  }

  async open({ signal }: CallOptions = {}): Promise<void> {
    await this.#prepare();
    await this.#link.open(signal);
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  async send(message: unknown, options: CallOptions = {}): Promise<void> {
    await this.sendBytes((await this.#prepare()).encode(message), options);
  }

  /** Sends these very bytes, with no framing. */
  async sendBytes(bytes: Uint8Array | string, options: CallOptions = {}): Promise<void> {
    requireOptions(options);
    const raw = formats.bytesOf(bytes, this.#settings.encoding);
    await this.#prepare();
    await this.#link.call(options.signal, (signal) =>
      this.#timed("did not take the message", options, signal, (limited) => this.#link.write(raw, limited)),
    );
  }

  /** The oldest message not yet received, from the subscription `queue` if one is named. */
  receive(options: CallOptions & { queue?: string } = {}): Promise<Message> {
    return this.waitFor(undefined, options);
  }

  /** Receives until a message matches. Those before it, and damaged frames, are dropped. */
  async waitFor(match: Match<Message> | undefined, options: CallOptions & { queue?: string } = {}): Promise<Message> {
    requireOptions(options, "queue");
    const filter = filterOf(match);
    const source = options.queue ? this.#queue(options.queue) : this.#inbox;
    await this.#prepare();
    // What came before an unplugging can be read without the device.
    while (source.size > 0) {
      const message = await source.take();
      if (this.#accepts(filter, message)) return message;
    }
    return this.#link.listen(options.signal, (signal) =>
      this.#timed("sent no such message", options, signal, (limited) => this.#first(source, filter, limited)),
    );
  }

  /** Drops the unread messages, sends one, and gives the next, or the next that fits `match`. */
  async query(message: unknown, options: CallOptions & { match?: Match<Message> } = {}): Promise<Message> {
    requireOptions(options, "match");
    const filter = filterOf(options.match);
    const bytes = (await this.#prepare()).encode(message);
    return this.#link.call(options.signal, (signal) =>
      this.#timed("did not answer", options, signal, async (limited) => {
        this.#inbox.drain();
        await this.#link.write(bytes, limited);
        return this.#first(this.#inbox, filter, limited);
      }),
    );
  }

  /** From now on, keeps a copy of each matching message for `receive({ queue: name })`. */
  subscribe(name: string, match?: Match<Message>): void {
    this.#queues.set(name, this.notifier.queue(name, filterOf(match), this.#settings.queue_size));
  }

  unsubscribe(name: string): void {
    this.notifier.unsubscribe(name);
    this.#queues.delete(name);
  }

  /** Drops all unread messages, and any part of one. So does a new connection, as it may be to another unit. */
  clear(): void {
    for (const queue of [this.#inbox, ...this.#queues.values()]) queue.drain();
    this.#decode = this.#format?.decoder();
  }

  async setLines({ rts, dtr }: ControlLines): Promise<void> {
    await this.#prepare();
    await this.#link.call(undefined, () => this.#link.setLines({ rts, dtr }));
  }

  async #prepare(): Promise<formats.MessageFormat> {
    if (this.#format) return this.#format;
    const codecs = this.#context.codecs ?? (await formats.loadCodecs(this.#settings, this.#context.folder));
    this.#format = formats.messageFormat(this.#settings, codecs);
    return this.#format;
  }

  #take(bytes: Buffer): void {
    for (const message of (this.#decode?.(bytes) ?? []) as (Message | FrameFault)[]) {
      this.#inbox.push(message);
      if (!(message instanceof FrameFault)) this.notifier.publish(message);
    }
  }

  #queue(name: string): MessageQueue<Message> {
    const queue = this.#queues.get(name);
    if (!queue) throw noSubscriber(name, this.#queues.keys());
    return queue;
  }

  /** A caller that wants whatever comes next must hear that it was damaged. */
  #accepts(filter: Filter<Message>, message: Message | FrameFault): message is Message {
    if (!(message instanceof FrameFault)) return passes(filter, message);
    const text = `${this.#link.name} sent a bad frame: ${message.reason}`;
    if (filter === true)
      throw new DeviceError("bad_reply", text, { suggestion: "Check the baud rate and the framing." });
    this.#link.log.warn(text);
    return false;
  }

  async #first(source: Pick<MessageQueue<Message | FrameFault>, "take">, filter: Filter<Message>, signal: AbortSignal) {
    for (;;) {
      const message = await source.take({ signal });
      if (this.#accepts(filter, message)) return message;
    }
  }

  #timed<T>(what: string, { timeout }: CallOptions, signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>) {
    const ms = timeoutOf(timeout, this.#settings.timeout);
    const late = timedOut(`${this.#link.name} ${what}`, ms, "Check the baud rate and the framing, with trace: true.");
    return within(ms, signal, late, work);
  }
}
