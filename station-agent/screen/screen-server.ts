import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import os from "node:os";
import { Server, type Socket } from "socket.io";
import { JiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import { screenCommand } from "../../core/live/commands.ts";
import { connectError, replyOf } from "../../core/live/reply.ts";
import { UPDATE_TIMEOUT_MS } from "../../core/live/screen.ts";
import { Feed } from "./feed.ts";
import { ASSET_PATH, answerRequest, type PageContext } from "./page-routes.ts";
import { type Pairing, pairingRequired } from "./pairing.ts";
import { isAtTheStation, isLoopback, refusalOf } from "./request-guard.ts";
import type { ScreenSource } from "./screen-source.ts";

export const DEFAULT_SCREEN_PORT = 4100;
const LARGEST_COMMAND_BYTES = 1024 * 1024;

export interface ScreenAddress {
  /** Default: loopback. */
  host?: string;
  /** Default: the usual port, or any if that is busy. */
  port?: number;
}

export interface ScreenServer {
  url: string;
  /** Present where screens on other computers can reach it. */
  network?: { url: string; pairingCode: string };
  close(): Promise<void>;
}

async function listen(server: http.Server, host: string, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? DEFAULT_SCREEN_PORT, host), "listening");
    return (server.address() as net.AddressInfo).port;
  } catch (cause) {
    const busy = systemCodeOf(cause) === "EADDRINUSE";
    if (busy && port === undefined) return listen(server, host, 0);
    const why = busy ? "it is in use" : messageOf(cause);
    throw new JiglineError(
      "port_unavailable",
      `The operator screen cannot use port ${port ?? DEFAULT_SCREEN_PORT} on ${host}: ${why}.`,
      {
        cause,
        argument: "--port",
        suggestion: busy ? "Stop what is using it, or choose another port." : "Choose another --host or --port.",
      },
    );
  }
}

function serveScreen(socket: Socket, source: ScreenSource): void {
  const access = { can_control: true, asset_base: ASSET_PATH };
  const feed = new Feed(source, access, (update) => socket.timeout(UPDATE_TIMEOUT_MS).emitWithAck("update", update));
  socket.on("disconnect", () => feed.close());
  socket.on("command", async (message: unknown, acknowledge: unknown) => {
    const reply = await replyOf(() => source.command(parseInput(screenCommand, message)));
    if (typeof acknowledge === "function") acknowledge(reply);
  });
}

/** Serves the operator page and its socket. `names` are further host names that it answers to. */
export async function startScreenServer(
  source: ScreenSource,
  { host = "127.0.0.1", port, pairing, names }: ScreenAddress & { pairing: Pairing; names: readonly string[] },
): Promise<ScreenServer> {
  const guard = { open: !isLoopback(host), names: [...names, host] };
  const context: PageContext = {
    source,
    pairing,
    refusalOf: (request) => refusalOf(request, guard),
    isTrusted: (request) => isAtTheStation(request) || pairing.isPaired(request),
  };
  const server = http.createServer((request, response) => answerRequest(request, response, context));
  const bound = await listen(server, host, port);
  const io = new Server(server, {
    serveClient: false,
    maxHttpBufferSize: LARGEST_COMMAND_BYTES,
    allowRequest: (request, decide) => {
      const refusal = context.refusalOf(request);
      decide(refusal, refusal === undefined);
    },
  });
  io.use((socket, next) => next(context.isTrusted(socket.request) ? undefined : connectError(pairingRequired())));
  io.on("connection", (socket) => serveScreen(socket, source));

  const everywhere = host === "0.0.0.0" || host === "::";
  const urlOn = (name: string): string => `http://${net.isIPv6(name) ? `[${name}]` : name}:${bound}`;
  const outward = names[0] ?? (everywhere ? os.hostname() : host);
  return {
    url: urlOn(everywhere ? "127.0.0.1" : host),
    network: guard.open || names.length > 0 ? { url: urlOn(outward), pairingCode: pairing.code } : undefined,
    close: async () => {
      const closed = io.close();
      server.closeAllConnections();
      await closed;
    },
  };
}
