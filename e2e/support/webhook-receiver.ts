import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Received {
  headers: Record<string, string>;
  body: string;
}

export interface Receiver {
  url: string;
  received: Received[];
  /** Replace it to answer otherwise, or not at all. */
  answer(response: http.ServerResponse): void;
  close(): void;
}

/** A webhook endpoint on loopback. */
export async function startReceiver(answer: Receiver["answer"] = (response) => response.end()): Promise<Receiver> {
  const server = http.createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    receiver.received.push({ headers: request.headers as Record<string, string>, body });
    receiver.answer(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`;
  const receiver: Receiver = { url, received: [], answer, close: () => server.close().closeAllConnections() };
  return receiver;
}
