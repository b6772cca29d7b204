import type { Socket } from "socket.io";
import { STATIONS } from "../../core/api/rules.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { FROM_AGENT, LINK_NAMESPACE, LINK_VERSION, linkHandshake } from "../../core/live/link.ts";
import { connectError, type Reply } from "../../core/live/reply.ts";
import type { ServerContext } from "../context.ts";
import { inTransaction } from "../database/sql.ts";
import { storableText } from "../database/storable.ts";
import { type Connected, defineSocketEvent, type SocketNamespace } from "../sockets/namespace.ts";
import { agentRoom } from "./ask.ts";
import { refreshAssignments } from "./assignments.ts";
import { type HeldAgent, heldAgents } from "./held-agents.ts";
import { BEAT_MS, markOffline, markOnline, sweepStale, vouchFor } from "./presence.ts";
import { passToScreen } from "./relay-namespace.ts";
import { storeReport } from "./reports.ts";
import { REFRESH_EVENT } from "./stations-changed.ts";

const DONE: Reply = { ok: true };

const stationIdOf = ({ actor }: Connected): string => (actor.kind === "station" ? actor.id : "");

function checkVersion({ handshake }: Socket): Error | undefined {
  const theirs = linkHandshake.safeParse(handshake.auth).data?.link_version;
  if (theirs === LINK_VERSION) return undefined;
  const message = `The agent speaks version ${theirs ?? "none"} of the link, and the server version ${LINK_VERSION}.`;
  const suggestion = `Upgrade the ${theirs !== undefined && theirs > LINK_VERSION ? "server" : "agent"}. Runs are still delivered.`;
  return connectError(new JiglineError("protocol_mismatch", message, { suggestion }));
}

function keepBeating(context: ServerContext): void {
  let goodBeats = 0;
  async function beat(): Promise<void> {
    try {
      await vouchFor(context, [...heldAgents(context).values()]);
      // After the database was away, the other servers need a beat of their own before their stations look stale.
      if (++goodBeats > 1) await sweepStale(context);
      await refreshAssignments(context);
    } catch (error) {
      goodBeats = 0;
      if (!context.stopping.aborted) context.log.warn({ err: error }, "The stations' presence could not be updated.");
    }
    if (!context.stopping.aborted) timer.refresh();
  }
  const timer = setTimeout(beat, BEAT_MS).unref();
  context.stopping.addEventListener("abort", () => clearTimeout(timer));
}

/** The server's end of each agent's link. */
export const linkNamespace: SocketNamespace = {
  path: LINK_NAMESPACE,
  allow: STATIONS,
  events: {
    report: defineSocketEvent({
      allow: STATIONS,
      input: FROM_AGENT.report,
      async handle({ context, socket }, report) {
        const agent = heldAgents(context).get(socket.id);
        if (agent) await storeReport(context, agent, report);
        return DONE;
      },
    }),
    screen_update: defineSocketEvent({
      allow: STATIONS,
      input: FROM_AGENT.screen_update,
      handle: (connected, message) => passToScreen(connected.context, stationIdOf(connected), message).then(() => DONE),
    }),
  },

  start(context) {
    const namespace = context.io.of(LINK_NAMESPACE);
    namespace.use((socket, next) => next(checkVersion(socket)));
    namespace.on(REFRESH_EVENT, () => refreshAssignments(context));
    keepBeating(context);
  },

  async connected(connected) {
    const { context, socket } = connected;
    const agent: HeldAgent = {
      socket,
      stationId: stationIdOf(connected),
      connectionId: socket.id,
      agentVersion: storableText(linkHandshake.parse(socket.handshake.auth).agent_version),
      reporting: Promise.resolve(),
    };
    await socket.join(agentRoom(agent.stationId));
    await markOnline(context, agent);
    // A connection that the network cut is still here until it times out, and would swallow commands.
    socket.to(agentRoom(agent.stationId)).disconnectSockets(true);
    heldAgents(context).set(socket.id, agent);
    void refreshAssignments(context);
  },

  async disconnected(connected) {
    const { context, socket } = connected;
    const agent = heldAgents(context).get(socket.id);
    heldAgents(context).delete(socket.id);
    await agent?.reporting;
    await inTransaction(context.pool, (transaction) => markOffline(transaction, stationIdOf(connected), socket.id));
  },
};
