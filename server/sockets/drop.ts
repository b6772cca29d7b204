import type { Actor } from "../accounts/actor.ts";
import type { ServerContext } from "../context.ts";

function roomOf(id: string): string {
  return `holder:${id}`;
}

export function roomsOf(actor: Actor): string[] {
  if (!("id" in actor)) return [];
  return (actor.credential ? [actor.id, actor.credential.id] : [actor.id]).map(roomOf);
}

/** Disconnects, on every server, the sockets of these keys, sessions, users or stations. */
export function dropSockets({ io }: ServerContext, ids: string[]): void {
  // To socket.io, no rooms means every socket.
  if (ids.length === 0) return;
  for (const namespace of io._nsps.values()) namespace.in(ids.map(roomOf)).disconnectSockets(true);
}
