import { inspect } from "node:util";
import { FaultError } from "../workers/fault.ts";
import { pack, unpack } from "../workers/packing.ts";
import type { PlugReply, PlugRequest } from "../workers/protocol.ts";
import type { EngineLink } from "./engine-link.ts";
import { currentSignal } from "./scope.ts";

type Send = (request: PlugRequest) => Promise<Exclude<PlugReply, { kind: "fault" }>>;

/** Stands in for a plug in another process: `await dmm.read()`, `await dmm.address`, `for await (… of dmm.scan())`. */
export function createPlugProxy(link: EngineLink, key: string): unknown {
  const send: Send = async (request) => {
    const signal = currentSignal();
    // A call made after the cancellation is clean-up, such as switching a load off, and must go through.
    const reply = (await link.ask({ op: "plug", key, request }, signal.aborted ? undefined : signal)) as PlugReply;
    if (reply.kind === "fault") throw new FaultError(reply.fault);
    return reply;
  };
  return memberProxy(send, key, [], false);
}

function memberProxy(send: Send, key: string, path: string[], awaitable: boolean): unknown {
  const member = path.join(".");
  const label = [key, ...path].join(".");
  const unawaited = (): never => {
    throw new TypeError(`${label} is in another process. Await it, or call it and await the result.`);
  };
  const read = async (): Promise<unknown> => {
    const reply = await send({ op: "get", member });
    return reply.kind === "value" ? unpack(reply.value) : memberProxy(send, key, path, false);
  };
  const target = Object.assign(() => {}, { [inspect.custom]: () => `[plug ${label}]` });
  return new Proxy(target, {
    get(_, name) {
      if (name === Symbol.toPrimitive) return unawaited;
      if (typeof name === "symbol") return undefined;
      if (name !== "then") return memberProxy(send, key, [...path, name], true);
      return awaitable ? (...handlers: Parameters<Promise<unknown>["then"]>) => read().then(...handlers) : undefined;
    },
    set(_, name) {
      throw new TypeError(
        `${label}.${String(name)} cannot be assigned, as an assignment cannot be awaited. Call a method.`,
      );
    },
    apply(_, __, args) {
      const result = call(send, member, args);
      return Object.assign(result, { [Symbol.asyncIterator]: () => itemsOf(result) });
    },
  });
}

async function call(send: Send, member: string, args: unknown[]): Promise<unknown> {
  const reply = await send({ op: "call", member, args: pack(args) });
  if (reply.kind === "stream") return stream(send, member, reply.stream);
  return reply.kind === "value" ? unpack(reply.value) : undefined;
}

async function* itemsOf(result: Promise<unknown>): AsyncGenerator<unknown> {
  yield* (await result) as AsyncIterable<unknown>;
}

async function* stream(send: Send, member: string, id: number): AsyncGenerator<unknown> {
  for (;;) {
    const reply = await send({ op: "next", member, stream: id });
    if (reply.kind !== "value") return;
    let abandoned = true;
    try {
      yield unpack(reply.value);
      abandoned = false;
    } finally {
      if (abandoned) await send({ op: "end", member, stream: id });
    }
  }
}
