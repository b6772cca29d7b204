/** Sends due deliveries. It stands apart from the job queue, whose few workers one slow endpoint could fill. */
import { setMaxListeners } from "node:events";
import type { ServerEvent } from "../../core/api/events.ts";
import type { ServerContext } from "../context.ts";
import { announceChange } from "../sockets/changes.ts";
import { type Attempted, attemptDelivery } from "./attempt.ts";
import { keepHolding, queueEvent, recordAttempt, type TakenDelivery, takeDue } from "./delivery-queue.ts";

const REQUESTS_PER_ENDPOINT = 8;
const POLL_MS = 500;
const HOLD_AGAIN_MS = 2000;
const SHUTDOWN_GRACE_MS = 2000;
const OVERLOADED = [429, 502, 503, 504];
const SHORTEST_REST_MS = 1000;
const LONGEST_REST_MS = 60_000;

const senders = new WeakMap<ServerContext, Sender>();

class Sender {
  private readonly inFlight = new Map<TakenDelivery, Promise<void>>();
  /** By webhook, on the clock of `performance.now()`. */
  private readonly restingUntil = new Map<string, number>();
  private readonly cancel = new AbortController();
  private taking: Promise<void> | undefined;
  private wokenMeanwhile = false;

  constructor(private readonly context: ServerContext) {
    setMaxListeners(0, this.cancel.signal);
  }

  wake(): void {
    if (this.context.stopping.aborted) return;
    this.wokenMeanwhile = this.taking !== undefined;
    this.taking ??= this.take()
      .catch((error) => this.context.log.debug({ err: error }, "webhook deliveries could not be fetched"))
      .finally(() => {
        this.taking = undefined;
        if (this.wokenMeanwhile) this.wake();
      });
  }

  async stop(): Promise<void> {
    await this.taking;
    const timer = setTimeout(() => this.cancel.abort(), SHUTDOWN_GRACE_MS);
    await Promise.all(this.inFlight.values());
    clearTimeout(timer);
  }

  private async take(): Promise<void> {
    const room: Record<string, number> = {};
    const inHand = [...this.inFlight.keys()];
    for (const { webhook_id } of inHand) room[webhook_id] = (room[webhook_id] ?? REQUESTS_PER_ENDPOINT) - 1;
    for (const [webhookId, until] of this.restingUntil) {
      if (until > performance.now()) room[webhookId] = 0;
      else this.restingUntil.delete(webhookId);
    }
    const ids = inHand.map(({ id }) => id);
    for (const delivery of await takeDue(this.context.pool, room, REQUESTS_PER_ENDPOINT, ids)) {
      const sending = this.send(delivery)
        .catch((error) =>
          this.context.log.warn({ err: error }, "a webhook attempt was not logged, and will be repeated"),
        )
        .finally(() => {
          this.inFlight.delete(delivery);
          this.wake();
        });
      this.inFlight.set(delivery, sending);
    }
  }

  private async send(delivery: TakenDelivery): Promise<void> {
    const { context } = this;
    const holding = setInterval(() => keepHolding(context.pool, delivery).catch(() => {}), HOLD_AGAIN_MS);
    const attempted = await attemptDelivery(context, delivery, this.cancel.signal).finally(() =>
      clearInterval(holding),
    );
    this.restIfOverloaded(delivery.webhook_id, attempted);
    await recordAttempt(context.pool, delivery, attempted);
    announceChange(context, "webhooks");
  }

  private restIfOverloaded(webhookId: string, { attempt, askedWaitMs }: Attempted): void {
    if (!OVERLOADED.includes(attempt.status ?? 0)) return;
    const rest = Math.min(Math.max(askedWaitMs, SHORTEST_REST_MS), LONGEST_REST_MS);
    this.restingUntil.set(webhookId, performance.now() + rest);
  }
}

/** Returns the function that stops it, once the server is stopping. */
export function startWebhookSender(context: ServerContext): () => Promise<void> {
  const sender = new Sender(context);
  senders.set(context, sender);
  const polling = setInterval(() => sender.wake(), POLL_MS);
  return () => {
    clearInterval(polling);
    return sender.stop();
  };
}

/** Call it after the commit that made a delivery due, to spare the wait for the next poll. */
export function sendSoon(context: ServerContext): void {
  senders.get(context)?.wake();
}

export async function queueWebhooks(context: ServerContext, event: ServerEvent): Promise<void> {
  if (await queueEvent(context.pool, event)) sendSoon(context);
}
