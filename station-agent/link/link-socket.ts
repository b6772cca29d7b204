import { io, type Socket, WebSocket as WebSocketTransport } from "socket.io-client";
import { WebSocket } from "undici";
import { LINK_NAMESPACE, LINK_VERSION, type LinkHandshake } from "../../core/live/link.ts";
import { VERSION } from "../../core/version.ts";
import type { ServerConnection } from "./connection.ts";

/** The link's socket, not yet connected. A WebSocket from the start needs no sticky sessions at a load balancer. */
export function linkSocket({
  url,
  key = "",
  dispatcher,
}: Pick<ServerConnection, "url" | "key" | "dispatcher">): Socket {
  /** Goes through the same proxy, and trusts the same authorities, as the uploads. */
  class Transport extends WebSocketTransport {
    override createSocket(uri: string): WebSocket {
      return new WebSocket(uri, { dispatcher });
    }
  }
  const { origin, pathname } = new URL(url);
  const auth: LinkHandshake = { token: key, link_version: LINK_VERSION, agent_version: VERSION };
  return io(origin + LINK_NAMESPACE, {
    path: `${pathname.replace(/\/$/, "")}/socket.io/`,
    transports: [Transport],
    auth,
    autoConnect: false,
    forceNew: true,
    reconnectionDelay: 500,
    reconnectionDelayMax: 5000,
    timeout: 10_000,
  });
}
