import type { Socket } from "socket.io";
import { JiglineError } from "../../core/errors/error.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import { own } from "../../core/format/json.ts";
import { type Actor, authorise } from "../accounts/actor.ts";
import { authenticate, bearerOf, refuseForeignPage } from "../accounts/authenticate.ts";
import { actorOfKey } from "../accounts/keys.ts";
import { explainFailure } from "../api/explain-failure.ts";
import type { ServerContext } from "../context.ts";
import { roomsOf } from "./drop.ts";
import type { Connected, SocketNamespace } from "./namespace.ts";

/** Catches what `dropSockets` cannot know of: an expiry, or a change made from the command line. */
const RECHECK_MS = 60_000;

function identify(context: ServerContext, { handshake }: Socket): Promise<Actor> {
  const headers = { get: (name: string) => handshake.headers[name]?.toString() ?? null };
  const token: unknown = handshake.auth.token;
  if (typeof token === "string") return actorOfKey(context, token);
  if (!bearerOf(headers)) refuseForeignPage(context, headers);
  return authenticate(context, headers);
}

function dropWhenStale({ context, socket, actor }: Connected, { allow, path }: SocketNamespace): void {
  const expiresAt = "credential" in actor ? actor.credential?.expiresAt?.getTime() : undefined;
  let timer: NodeJS.Timeout;
  function wait(): void {
    const untilExpiry = (expiresAt ?? Number.POSITIVE_INFINITY) - Date.now();
    timer = setTimeout(check, Math.min(RECHECK_MS, Math.max(untilExpiry, 0) + 250));
  }
  async function check(): Promise<void> {
    try {
      authorise(await identify(context, socket), allow, path);
    } catch (error) {
      const { code } = explainFailure(context, error);
      if (code === "unauthenticated" || code === "forbidden") socket.disconnect(true);
    }
    if (socket.connected) wait();
  }
  wait();
  socket.on("disconnect", () => clearTimeout(timer));
}

async function answer(
  connected: Connected,
  namespace: SocketNamespace,
  name: string,
  input: unknown,
): Promise<unknown> {
  try {
    const event = own(namespace.events, name);
    if (!event) throw new JiglineError("not_found", `Event ${name} was not found in ${namespace.path}.`);
    authorise(connected.actor, event.allow, name);
    return (await event.handle(connected, parseInput(event.input, input))) ?? {};
  } catch (error) {
    return { error: explainFailure(connected.context, error) };
  }
}

function welcome(connected: Connected, namespace: SocketNamespace, farewells: Set<Promise<unknown>>): void {
  const { context, socket, actor } = connected;
  socket.join(roomsOf(actor));
  dropWhenStale(connected, namespace);
  context.metrics.sockets.inc({ namespace: namespace.path });
  const ready = Promise.resolve()
    .then(() => namespace.connected?.(connected))
    .then(
      () => true,
      (error) => {
        explainFailure(context, error);
        // Closing the transport, unlike a disconnect, has the client try again.
        socket.conn.close();
        return false;
      },
    );
  socket.onAny(async (name: unknown, ...args: unknown[]) => {
    const acknowledge = typeof args.at(-1) === "function" ? (args.pop() as (reply: unknown) => void) : undefined;
    if (!(await ready)) return;
    const reply = await answer(connected, namespace, String(name), args[0]);
    acknowledge?.(reply);
  });
  socket.on("disconnect", () => {
    context.metrics.sockets.dec({ namespace: namespace.path });
    const farewell = ready
      .then(() => namespace.disconnected?.(connected))
      .catch((error) => explainFailure(context, error))
      .finally(() => farewells.delete(farewell));
    farewells.add(farewell);
  });
}

/** Returns the function that closes every socket, in the way that has its client reconnect. */
export async function serveSockets(
  context: ServerContext,
  namespaces: SocketNamespace[],
): Promise<() => Promise<void>> {
  const { io } = context;
  const farewells = new Set<Promise<unknown>>();
  io.use((_socket, next) => next(new Error("There is nothing in the main namespace.")));
  for (const namespace of namespaces) {
    const actors = new WeakMap<Socket, Actor>();
    io.of(namespace.path)
      .use(async (socket, next) => {
        try {
          const actor = await identify(context, socket);
          authorise(actor, namespace.allow, namespace.path);
          actors.set(socket, actor);
          next();
        } catch (error) {
          const data = explainFailure(context, error);
          next(Object.assign(new Error(data.message), { data }));
        }
      })
      .on("connection", (socket) =>
        welcome({ context, socket, actor: actors.get(socket) as Actor }, namespace, farewells),
      );
    await namespace.start?.(context);
  }
  return async () => {
    io.engine.close();
    await Promise.all(farewells);
    await Promise.all([...io._nsps.values()].map((namespace) => namespace.adapter.close()));
  };
}
