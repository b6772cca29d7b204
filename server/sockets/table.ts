import { linkNamespace } from "../live/link-namespace.ts";
import { relayNamespace } from "../live/relay-namespace.ts";
import { changesNamespace } from "./changes.ts";
import type { SocketNamespace } from "./namespace.ts";

export const NAMESPACES: SocketNamespace[] = [changesNamespace, linkNamespace, relayNamespace];
