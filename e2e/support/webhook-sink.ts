import type { ServerEvent } from "../../core/api/events.ts";
import { type Receiver, startReceiver } from "./webhook-receiver.ts";

export interface WebhookSink extends Pick<Receiver, "url" | "close"> {
  /** The `webhook-id` of each delivery of that type about that run, station or alert. */
  deliveriesOf(type: ServerEvent["type"], subjectId: string): string[];
}

/** A receiver that accepts every delivery, and files it by what it is about. */
export async function openWebhookSink(): Promise<WebhookSink> {
  const { url, close, received } = await startReceiver();
  const filed = new Map<string, string[]>();
  function deliveriesOf(type: ServerEvent["type"], subjectId: string): string[] {
    for (const { headers, body } of received.splice(0)) {
      const event: ServerEvent = JSON.parse(body);
      const key = `${event.type} ${event.data.id}`;
      filed.set(key, [...(filed.get(key) ?? []), headers["webhook-id"] ?? ""]);
    }
    return filed.get(`${type} ${subjectId}`) ?? [];
  }
  return { url, close, deliveriesOf };
}
