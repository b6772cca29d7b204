import { LINK_NAMESPACE } from "../../core/live/link.ts";
import type { ServerContext } from "../context.ts";
import { announceChange } from "../sockets/changes.ts";
import { refreshAssignments } from "./assignments.ts";

/** Between servers. */
export const REFRESH_EVENT = "refresh_assignments";

/**
 * Call it after committing a change to a station's name, links or pins, or to the badges. Agents then hear of it at
 * once. Without the call, or if the word between servers is lost, they hear within a few seconds.
 */
export function stationsChanged(context: ServerContext): void {
  void refreshAssignments(context);
  announceChange(context, "stations");
  const namespace = context.io.of(LINK_NAMESPACE);
  void namespace.adapter.serverCount().then((servers) => servers > 1 && namespace.serverSideEmit(REFRESH_EVENT));
}
