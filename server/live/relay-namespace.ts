/**
 * The relay. A remote screen is fed by the agent itself, as a local one is, and each acknowledgement goes all the way
 * back. So the server holds no run state, queues nothing, and hears no live value while nobody watches.
 */
import type { Socket } from "socket.io";
import { z } from "zod";
import { id } from "../../core/api/fields.ts";
import { DRIVERS, PEOPLE } from "../../core/api/rules.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import { screenCommand } from "../../core/live/commands.ts";
import { type FromAgent, SCREEN_LEASE_MS } from "../../core/live/link.ts";
import { connectError, replyOf } from "../../core/live/reply.ts";
import { RELAY_NAMESPACE, UPDATE_TIMEOUT_MS } from "../../core/live/screen.ts";
import { callerOf, requireUser, SYSTEM } from "../accounts/actor.ts";
import { explainFailure } from "../api/explain-failure.ts";
import { audit } from "../audit/audit.ts";
import type { ServerContext } from "../context.ts";
import { type Connected, defineSocketEvent, type SocketNamespace } from "../sockets/namespace.ts";
import { findStation } from "../stations/find-station.ts";
import { askAgent, askRoom } from "./ask.ts";

/** Often enough to pick up an agent that has just come back, and well within the lease. */
const RENEW_MS = SCREEN_LEASE_MS / 10;

const handshake = z.object({ station_id: id });
const stationIdOf = (socket: Socket): string => parseInput(handshake, socket.handshake.auth).station_id;

/** It holds the station's id, so an agent can reach only the screens that chose to watch it. */
const screenRoom = (stationId: string, screen: string): string => `screen:${stationId}:${screen}`;

export async function passToScreen(
  { io }: ServerContext,
  stationId: string,
  { screen, update }: FromAgent<"screen_update">,
): Promise<void> {
  const room = screenRoom(stationId, screen);
  const asked = await askRoom(io.of(RELAY_NAMESPACE), room, ["update", update], UPDATE_TIMEOUT_MS);
  if (typeof asked !== "object") throw new JiglineError("not_found", "That screen is no longer watching.");
}

function keepOpen({ context, socket, actor }: Connected): void {
  const stationId = stationIdOf(socket);
  const access = {
    screen: socket.id,
    can_control: DRIVERS.includes(callerOf(actor)),
    asset_base: `/api/v2/stations/${stationId}/asset`,
  };
  // While the agent is away no heartbeat comes, which is what covers the screen.
  const open = (): void => void askAgent(context, stationId, "open_screen", access).catch(() => {});
  const timer = setInterval(open, RENEW_MS);
  socket.on("disconnect", () => clearInterval(timer));
  open();
}

export const relayNamespace: SocketNamespace = {
  path: RELAY_NAMESPACE,
  allow: PEOPLE,
  events: {
    command: defineSocketEvent({
      allow: DRIVERS,
      input: screenCommand,
      async handle({ context, socket, actor }, command) {
        const stationId = stationIdOf(socket);
        const by = requireUser(actor).name;
        const reply = await replyOf(() => askAgent(context, stationId, "command", { command, by }));
        // Only the kind of command: its values may be a PIN.
        const details = { command: command.type };
        if (reply.ok) await audit(context.pool, actor, "station.driven", { id: stationId }, details);
        return reply;
      },
    }),
  },

  start(context) {
    context.io.of(RELAY_NAMESPACE).use(async (socket, next) => {
      try {
        await findStation(context.db, SYSTEM, stationIdOf(socket));
        next();
      } catch (error) {
        const { code, message, ...details } = explainFailure(context, error);
        next(connectError(new JiglineError(code, message, details)));
      }
    });
  },

  async connected(connected) {
    const { socket } = connected;
    await socket.join(screenRoom(stationIdOf(socket), socket.id));
    if (socket.connected) keepOpen(connected);
  },

  disconnected({ context, socket }) {
    askAgent(context, stationIdOf(socket), "close_screen", { screen: socket.id }).catch(() => {});
  },
};
