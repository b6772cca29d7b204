import { once } from "node:events";
import net from "node:net";
import { messageOf, systemCodeOf } from "../../../core/errors/error.ts";
import { DeviceError } from "../device-error.ts";
import { succeedsWithin } from "../timing.ts";
import type { Connection, Receiver, Transport } from "./transport.ts";

const KEEP_ALIVE_MS = 10_000;
/** Many instruments take one client, so the old connection should be gone before a new one is tried. */
const CLOSE_MS = 500;

export function addressText(host: string, port: number): string {
  return `${net.isIPv6(host) ? `[${host}]` : host}:${port}`;
}

export function unreachable(name: string, cause: unknown): DeviceError {
  return new DeviceError(
    "device_unreachable",
    `${name} cannot be reached: ${systemCodeOf(cause) ?? messageOf(cause)}.`,
    {
      suggestion: "Check the host and port, and that no other program holds the device's only connection.",
      cause,
    },
  );
}

export function tcpTransport({ host, port }: { host: string; port: number }): Transport {
  const name = addressText(host, port);
  return {
    name,
    isSocket: true,
    async connect(receiver, signal) {
      const socket = net.connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS });
      try {
        await once(socket, "connect", { signal });
      } catch (cause) {
        socket.on("error", () => {}).destroy();
        throw signal.aborted ? signal.reason : unreachable(name, cause);
      }
      return socketConnection(socket, receiver);
    },
  };
}

export function socketConnection(socket: net.Socket, receiver: Receiver): Connection {
  const closed = new Promise((resolve) => socket.once("close", resolve));
  const lose = (cause: unknown): void => {
    socket.destroy();
    receiver.lost(cause);
  };
  socket.on("data", receiver.data).on("error", lose);
  socket.on("end", () => lose("the far end closed the connection"));
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve()))),
    async close() {
      socket.end();
      await succeedsWithin(CLOSE_MS, closed);
      socket.destroy();
    },
  };
}
