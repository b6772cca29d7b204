import { once } from "node:events";
import net from "node:net";

export interface WireMeter {
  url: string;
  /** Sent toward the server so far. */
  bytes(): number;
  close(): void;
}

/** Passes connections on to a loopback server, and counts what they carry. */
export async function meterWire(serverUrl: string): Promise<WireMeter> {
  const sockets: net.Socket[] = [];
  const meter = net.createServer({ noDelay: true }, (socket) => {
    const onward = net.connect({ port: Number(new URL(serverUrl).port), host: "127.0.0.1", noDelay: true });
    sockets.push(socket);
    socket
      .on("error", () => onward.destroy())
      .pipe(onward)
      .on("error", () => socket.destroy())
      .pipe(socket);
  });
  await once(meter.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(meter.address() as net.AddressInfo).port}`,
    bytes: () => sockets.reduce((sum, { bytesRead }) => sum + bytesRead, 0),
    close() {
      meter.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
