import { DeviceError, requireWhole } from "../device-error.ts";
import { afterSilence, type CallOptions, following, timedOut, timeoutOf, within } from "../timing.ts";

const SILENCE = Symbol("silence");

/** Holds messages until they are taken. When it is full the oldest is dropped, and the next taker is told. */
export class MessageQueue<Message> {
  #messages: (Message | undefined)[] = [];
  #first = 0;
  #dropped = 0;
  readonly #takers = new Set<(message: Message) => void>();

  constructor(private readonly capacity = 1000) {
    requireWhole("A queue's size", capacity, 1, 1_000_000);
  }

  get size(): number {
    return this.#messages.length - this.#first;
  }

  push(message: Message): void {
    const [taker] = this.#takers;
    if (taker) taker(message);
    else this.#messages.push(message);
    if (this.size <= this.capacity) return;
    this.#shift();
    this.#dropped++;
  }

  /** Empties the queue, and gives what it held. */
  drain(): Message[] {
    const held = this.#messages.slice(this.#first) as Message[];
    [this.#messages, this.#first, this.#dropped] = [[], 0, 0];
    return held;
  }

  /** The oldest message. With no `timeout`, it waits for as long as `signal` lets it. */
  async take({ timeout, signal }: CallOptions = {}): Promise<Message> {
    if (timeout === undefined) return this.#next(signal);
    const ms = timeoutOf(timeout, 0);
    return within(ms, signal, timedOut("No message came", ms), (limited) => this.#next(limited));
  }

  /** As `take`, where silence is no error. */
  poll(ms: number, signal?: AbortSignal): Promise<Message | undefined> {
    return following([signal], (limited, abort) =>
      this.#next(limited)
        .catch((reason: unknown) => (reason === SILENCE ? undefined : Promise.reject(reason)))
        .finally(afterSilence(ms, () => abort(SILENCE))),
    );
  }

  async #next(signal: AbortSignal | undefined): Promise<Message> {
    signal?.throwIfAborted();
    if (this.#dropped > 0) throw this.#reportLoss();
    if (this.size > 0) return this.#shift();
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        this.#takers.delete(taker);
        reject(signal?.reason);
      };
      const taker = (message: Message): void => {
        this.#takers.delete(taker);
        signal?.removeEventListener("abort", giveUp);
        resolve(message);
      };
      this.#takers.add(taker);
      signal?.addEventListener("abort", giveUp, { once: true });
    });
  }

  #reportLoss(): DeviceError {
    const message = `The queue of ${this.capacity} messages was full, and lost its oldest ${this.#dropped}.`;
    this.#dropped = 0;
    return new DeviceError("messages_lost", message, { suggestion: "Read sooner, clear it first, or make it larger." });
  }

  /** `Array.shift` copies a long array each time. */
  #shift(): Message {
    const message = this.#messages[this.#first] as Message;
    this.#messages[this.#first++] = undefined;
    if (this.#first > this.size) [this.#messages, this.#first] = [this.#messages.slice(this.#first), 0];
    return message;
  }
}
