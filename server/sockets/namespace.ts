import type { Socket } from "socket.io";
import type { z } from "zod";
import type { Rule } from "../../core/api/rules.ts";
import type { Actor } from "../accounts/actor.ts";
import type { ServerContext } from "../context.ts";

export interface Connected {
  context: ServerContext;
  socket: Socket;
  actor: Actor;
}

export interface SocketEvent<Input extends z.ZodType = z.ZodType> {
  allow: Rule;
  input: Input;
  /** What it returns is the acknowledgement. A refusal or a thrown error is acknowledged as `{ error }`. */
  handle(connected: Connected, input: z.output<Input>): unknown;
}

export function defineSocketEvent<Input extends z.ZodType>(event: SocketEvent<Input>): SocketEvent<Input> {
  return event;
}

/**
 * List it in table.ts. A client proves itself with `auth: { token: KEY }`, a bearer header or the session cookie.
 * A refused one gets `connect_error`, with our error's fields as `data`.
 */
export interface SocketNamespace {
  path: string;
  allow: Rule;
  /** Everything that a client may send. */
  events: Record<string, SocketEvent>;
  /** The socket's events wait for it. A thrown error disconnects the socket. */
  connected?(connected: Connected): Promise<void> | void;
  /** Shutdown waits for it. */
  disconnected?(connected: Connected): Promise<void> | void;
  /** Runs as the server starts. Timers end on `context.stopping`. */
  start?(context: ServerContext): Promise<void> | void;
}
