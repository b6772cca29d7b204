import type { ServerResponse } from "node:http";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { errorBodyOf, statusOf } from "../../core/api/error-body.ts";
import type { ErrorFields } from "../../core/errors/error.ts";

/** Whatever an answer holds, a browser will not run it in the dashboard's origin. A handler may set its own policy. */
const SAFE_HEADERS = {
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; sandbox",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
};

export interface JsonReply {
  status: number;
  json: string;
}

export function refusalOf(error: ErrorFields, path: string): JsonReply {
  const body = errorBodyOf(error);
  const shaped = path.startsWith("/api/v1/") ? { ...body, error: { message: body.message } } : body;
  return { status: statusOf(error.code), json: JSON.stringify(shaped) };
}

/** Straight to the socket: a web `Response` and its stream would cost more than the answer. */
export function sendJson(outgoing: ServerResponse, { status, json }: JsonReply): void {
  const body = Buffer.from(json);
  // TofuPilot's v1 client reads an error only when the type has no charset.
  outgoing
    .writeHead(status, { ...SAFE_HEADERS, "content-type": "application/json", "content-length": body.length })
    .end(body);
}

/** Returns what Hono is to send. */
export function sendReply(outgoing: ServerResponse, reply: JsonReply | Response, added: Headers): Response {
  for (const [name, value] of added) outgoing.appendHeader(name, value);
  if (reply instanceof Response) {
    for (const [name, value] of Object.entries(SAFE_HEADERS)) {
      if (!reply.headers.has(name)) reply.headers.set(name, value);
    }
    return reply;
  }
  sendJson(outgoing, reply);
  return RESPONSE_ALREADY_SENT;
}
