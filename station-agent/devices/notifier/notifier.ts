import { JiglineError, messageOf } from "../../../core/errors/error.ts";
import { suggestWord } from "../../../core/format/nearest-word.ts";
import type { CallOptions } from "../timing.ts";
import { type Filter, passes } from "./filters.ts";
import { MessageQueue } from "./message-queue.ts";

export interface SubscriberFailure<Message> {
  name: string;
  stage: "filter" | "handler";
  message: Message;
  error: unknown;
}

export interface NotifierOptions<Message> {
  /** Told when a subscriber throws or rejects. Default: a process warning. */
  onError?(failure: SubscriberFailure<Message>): void;
}

interface Subscriber<Message> {
  name: string;
  filter: Filter<Message>;
  handle(message: Message): unknown;
}

export function failureText({ name, stage, error }: SubscriberFailure<unknown>): string {
  return `The ${stage} of the subscriber "${name}" failed: ${messageOf(error)}`;
}

/** Hands each message to every subscriber whose filter passes it, in the order in which they subscribed. */
export class Notifier<Message> {
  /** Those of `waitFor` have a symbol for a key, and so no name to clash with. */
  readonly #subscribers = new Map<string | symbol, Subscriber<Message>>();
  readonly #undelivered: Message[] = [];

  constructor(private readonly options: NotifierOptions<Message> = {}) {}

  /** Sorted. */
  get names(): string[] {
    return [...this.#subscribers.keys()].filter((key) => typeof key === "string").sort();
  }

  subscribe(name: string, filter: Filter<Message>, handle: (message: Message) => unknown): void {
    if (this.#subscribers.has(name)) {
      throw new JiglineError("already_exists", `There is a subscriber "${name}" already.`, {
        suggestion: "Unsubscribe it first, or use another name.",
      });
    }
    this.#subscribers.set(name, { name, filter, handle });
  }

  unsubscribe(name: string): void {
    if (!this.#subscribers.delete(name)) throw noSubscriber(name, this.names);
  }

  /** Subscribes a queue, which keeps the matching messages until they are taken. */
  queue(name: string, filter: Filter<Message> = true, capacity?: number): MessageQueue<Message> {
    const queue = new MessageQueue<Message>(capacity);
    this.subscribe(name, filter, (message) => queue.push(message));
    return queue;
  }

  /** The first match from now on. Call it before sending what causes the message, and await it after. */
  async waitFor(filter: Filter<Message>, options?: CallOptions): Promise<Message> {
    const key = Symbol();
    const found = new MessageQueue<Message>(1);
    this.#subscribers.set(key, { name: "waitFor", filter, handle: (message) => found.push(message) });
    try {
      return await found.take(options);
    } finally {
      this.#subscribers.delete(key);
    }
  }

  publish(message: Message): void {
    // A message that a handler publishes waits its turn, so that all subscribers see one order.
    if (this.#undelivered.push(message) > 1) return;
    for (const next of this.#undelivered) {
      for (const [key, subscriber] of [...this.#subscribers]) {
        if (this.#subscribers.get(key) === subscriber) this.#deliver(subscriber, next);
      }
    }
    this.#undelivered.length = 0;
  }

  #deliver({ name, filter, handle }: Subscriber<Message>, message: Message): void {
    let stage: "filter" | "handler" = "filter";
    const report = (error: unknown): void => this.#report({ name, stage, message, error });
    try {
      if (!passes(filter, message)) return;
      stage = "handler";
      const result = handle(message);
      if (result instanceof Promise) result.catch(report);
    } catch (error) {
      report(error);
    }
  }

  #report(failure: SubscriberFailure<Message>): void {
    try {
      if (this.options.onError) this.options.onError(failure);
      else process.emitWarning(failureText(failure));
    } catch (error) {
      process.emitWarning(`${failureText(failure)}. So did onError: ${messageOf(error)}`);
    }
  }
}

export function noSubscriber(name: string, names: Iterable<string>): JiglineError {
  return new JiglineError("not_found", `There is no subscriber "${name}".`, { suggestion: suggestWord(name, names) });
}
