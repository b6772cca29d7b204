import { CHANGES_NAMESPACE, type Change } from "../../core/api/changes.ts";
import { READERS } from "../../core/api/rules.ts";
import type { ServerContext } from "../context.ts";
import type { SocketNamespace } from "./namespace.ts";

const GATHER_MS = 200;

export const changesNamespace: SocketNamespace = { path: CHANGES_NAMESPACE, allow: READERS, events: {} };

const gathering = new WeakMap<ServerContext, Set<string>>();

/** Call it after the commit. A burst of changes is announced once. */
export function announceChange(context: ServerContext, topic: Change["topic"]): void {
  const topics = gathering.get(context) ?? new Set();
  gathering.set(context, topics);
  if (topics.has(topic)) return;
  topics.add(topic);
  setTimeout(() => {
    topics.delete(topic);
    if (!context.stopping.aborted) context.io.of(CHANGES_NAMESPACE).emit("changed", { topic } satisfies Change);
  }, GATHER_MS).unref();
}
