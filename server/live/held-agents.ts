import type { Socket } from "socket.io";
import type { ServerContext } from "../context.ts";
import type { AgentConnection } from "./presence.ts";

/** An agent whose link ends on this server. */
export interface HeldAgent extends AgentConnection {
  socket: Socket;
  /** The assignment that it was last sent, as two texts to compare: its own part, and the site's operators. */
  sent?: { own: string; operators: string };
  /** The releases that were last stored for it. */
  releases?: string;
  /** Keeps its reports in order. */
  reporting: Promise<unknown>;
}

const held = new WeakMap<ServerContext, Map<string, HeldAgent>>();

/** By socket id. */
export function heldAgents(context: ServerContext): Map<string, HeldAgent> {
  const agents = held.get(context) ?? new Map<string, HeldAgent>();
  held.set(context, agents);
  return agents;
}
