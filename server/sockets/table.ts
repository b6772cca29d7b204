import { changesNamespace } from "./changes.ts";
import type { SocketNamespace } from "./namespace.ts";

export const NAMESPACES: SocketNamespace[] = [changesNamespace];
