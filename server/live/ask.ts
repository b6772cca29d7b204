/** Requests to one socket, on whichever server holds it. */
import type { Namespace } from "socket.io";
import { JiglineError } from "../../core/errors/error.ts";
import { LINK_NAMESPACE, type TO_AGENT, type ToAgent } from "../../core/live/link.ts";
import { valueOfReply } from "../../core/live/reply.ts";
import type { ServerContext } from "../context.ts";

const AGENT_TIMEOUT_MS = 15_000;
/** socket.io's packet type for an event. */
const EVENT_PACKET = 2;

export type Asked = { answer: unknown } | "absent" | "silent";

export function agentRoom(stationId: string): string {
  return `agent:${stationId}`;
}

/**
 * Resolves with the first acknowledgement from the room. `emitWithAck` would wait to hear from every server,
 * so one that had just died would hold up each live value and command.
 */
export function askRoom(
  namespace: Namespace,
  room: string,
  message: [string, unknown],
  timeout: number,
): Promise<Asked> {
  const { adapter } = namespace;
  const local = namespace.sockets.get([...(adapter.rooms.get(room) ?? [])].at(-1) ?? "");
  if (local) {
    return local
      .timeout(timeout)
      .emitWithAck(...message)
      .then(
        (answer) => ({ answer }),
        () => "silent",
      );
  }
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, timeout, "silent").unref();
    const settle = (asked: Asked): void => {
      clearTimeout(timer);
      resolve(asked);
    };
    let serversWithout = 0;
    const counted = async (sockets: number): Promise<void> => {
      if (sockets === 0 && ++serversWithout >= (await adapter.serverCount())) settle("absent");
    };
    const target = { rooms: new Set([room]), except: new Set<string>(), flags: { timeout } };
    adapter.broadcastWithAck({ type: EVENT_PACKET, data: message }, target, counted, (answer) => settle({ answer }));
  });
}

export function stationOffline(): JiglineError {
  return new JiglineError("station_offline", "The station is offline.", {
    suggestion: "Check that its agent is running and can reach the server.",
  });
}

/** Resolves to the value of the agent's reply, and throws its refusal. */
export async function askAgent<Event extends keyof typeof TO_AGENT>(
  { io }: ServerContext,
  stationId: string,
  event: Event,
  message: ToAgent<Event>,
): Promise<unknown> {
  const asked = await askRoom(io.of(LINK_NAMESPACE), agentRoom(stationId), [event, message], AGENT_TIMEOUT_MS);
  if (typeof asked === "object") return valueOfReply(asked.answer);
  if (asked === "absent") throw stationOffline();
  throw new JiglineError("station_offline", "The station did not answer, and may be offline.", {
    suggestion: "It may still have done what was asked: look at its state before you try again.",
  });
}
