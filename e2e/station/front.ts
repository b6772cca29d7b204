import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import type { Duplex } from "node:stream";
import { onTestFinished } from "vitest";

/** Return true after dealing with the request in the server's place. */
export type Meddler = (
  request: http.IncomingMessage,
  response: http.ServerResponse,
  pass: () => Promise<Answer>,
) => boolean;
type Answer = http.IncomingMessage;

export interface Front {
  url: string;
  meddle: Meddler;
  /** Cuts every connection, and takes none until told. */
  setDown(down: boolean): void;
}

function splice(socket: Duplex, port: number, first?: string): void {
  const onward = net.connect(port, "127.0.0.1");
  if (first) onward.write(first);
  socket.pipe(onward).pipe(socket);
  onward.on("error", () => {}).on("close", () => socket.destroy());
  socket.on("error", () => {}).on("close", () => onward.destroy());
}

async function listen(server: http.Server, sockets = new Set<net.Socket>()): Promise<number> {
  server.on("connection", (socket) => sockets.add(socket));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return (server.address() as net.AddressInfo).port;
}

/** What stands between a station and a loopback server: a reverse proxy that can misbehave. */
export async function openFront(target: string, tls?: https.ServerOptions): Promise<Front> {
  const sockets = new Set<net.Socket>();
  let isDown = false;
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on("request", (request, response) => {
    const pass = async (): Promise<Answer> => {
      const onward = http.request(target + request.url, { method: request.method, headers: request.headers });
      return (await once(request.pipe(onward), "response"))[0];
    };
    if (front.meddle(request, response, pass)) return;
    pass().then(
      (answer) => answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)),
      () => response.destroy(),
    );
  });
  server.on("upgrade", (request, socket) => {
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    splice(socket, Number(new URL(target).port), `GET ${request.url} HTTP/1.1\r\n${headers.join("")}\r\n`);
  });
  server.on("connection", (socket) => isDown && socket.destroy());
  const front: Front = {
    url: `${tls ? "https" : "http"}://127.0.0.1:${await listen(server, sockets)}`,
    meddle: () => false,
    setDown(down) {
      isDown = down;
      if (down) for (const socket of sockets) socket.destroy();
    },
  };
  return front;
}

/** A forward proxy that tunnels to loopback ports, and counts its tunnels. */
export async function openProxy(): Promise<{ url: string; tunnels: string[] }> {
  const tunnels: string[] = [];
  const server = http.createServer().on("connect", ({ url = "" }, socket) => {
    tunnels.push(url);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    splice(socket, Number(url.split(":").at(-1)));
  });
  return { url: `http://127.0.0.1:${await listen(server)}`, tunnels };
}
