import type { OperationName, OutputOf, ParsedInputOf } from "../../core/api/table.ts";
import type { Actor } from "../accounts/actor.ts";
import type { ServerContext } from "../context.ts";

/** The circumstances of a call, whether it came over HTTP, from a page or from the server's own code. */
export interface Call {
  context: ServerContext;
  /** The operation's rule has already let this actor in. */
  actor: Actor;
  /** How this caller reaches the server, for the links in an answer. No trailing slash. */
  origin: string;
  /** The caller's IP address. */
  address: string;
  headers: Headers;
  /** Added to the HTTP answer. */
  replyHeaders: Headers;
  /** Of an operation with `rawBody`. It throws `too_large` at the operation's limit. */
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export type Handler<Name extends OperationName> = (
  call: Call,
  input: ParsedInputOf<Name>,
) => Promise<OutputOf<Name>> | OutputOf<Name>;

/** A subject exports `{ "runs.get": async ({ context }, input) => … } satisfies Handlers`. */
export type Handlers = { [Name in OperationName]?: Handler<Name> };
