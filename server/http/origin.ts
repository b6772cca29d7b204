import type { IncomingMessage } from "node:http";
import type { ServerContext } from "../context.ts";

/** Without a public URL, the address by which this caller came is the one that it can reach again. */
export function originOf({ url, proxied }: ServerContext, headers: Pick<Headers, "get">): string {
  const host = headers.get("host");
  if (proxied || !host || !/^[\w.:[\]-]+$/.test(host)) return url;
  return `${headers.get("x-forwarded-proto") === "https" ? "https" : "http"}://${host}`;
}

/** Only the last entry of X-Forwarded-For is the proxy's own word. */
export function addressOf({ proxied }: ServerContext, request: IncomingMessage): string {
  const forwarded = proxied ? request.headers["x-forwarded-for"]?.toString().split(",").at(-1)?.trim() : undefined;
  return forwarded || (request.socket.remoteAddress ?? "");
}
