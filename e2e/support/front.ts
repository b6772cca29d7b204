import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import net from "node:net";
import { type Duplex, pipeline, Transform } from "node:stream";

/** Sends the request on to the server, with `body` in place of its own if that is given. */
export type Pass = (body?: Buffer) => Promise<http.IncomingMessage>;
/** Return true after dealing with the request in the server's place. */
export type Meddler = (request: http.IncomingMessage, response: http.ServerResponse, pass: Pass) => boolean;
type Tamper = (chunk: Buffer) => Buffer | Promise<Buffer>;

export interface Listening {
  port: number;
  sockets: Set<net.Socket>;
  close(): void;
}

export interface Front {
  url: string;
  meddle: Meddler;
  /** Sees what crosses a WebSocket, in either direction. */
  tamper: Tamper;
  connections(): number;
  /** Cuts every connection, and takes none until told. */
  setDown(down: boolean): void;
  close(): void;
}

export function relay(answer: http.IncomingMessage, response: http.ServerResponse): void {
  pipeline(answer, response.writeHead(answer.statusCode ?? 502, answer.headers), () => {});
}

/** Joins `socket` to a loopback port. */
export function splice(socket: Duplex, port: number, first = "", tamper: Tamper = (chunk) => chunk): void {
  const onward = net.connect(port, "127.0.0.1");
  const through = () => new Transform({ transform: async (chunk, _encoding, done) => done(null, await tamper(chunk)) });
  onward.write(first);
  socket.pipe(through()).pipe(onward).pipe(through()).pipe(socket);
  onward.on("error", () => {}).on("close", () => socket.destroy());
  socket.on("error", () => {}).on("close", () => onward.destroy());
}

export async function listenOnLoopback(server: http.Server): Promise<Listening> {
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = (): void => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return { port: (server.address() as net.AddressInfo).port, sockets, close };
}

function passOn(target: string, request: http.IncomingMessage, body?: Buffer): Promise<http.IncomingMessage> {
  return new Promise((resolve, reject) => {
    const onward = http.request(target + request.url, { method: request.method, headers: request.headers }, resolve);
    onward.on("error", reject);
    if (body) onward.end(body);
    else pipeline(request, onward, () => {});
  });
}

/** A reverse proxy that can misbehave. `target` gives a loopback server's address, or "" while there is none. */
export async function startFront(target: () => string, tls?: https.ServerOptions): Promise<Front> {
  let isDown = false;
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on("request", (request, response) => {
    const pass: Pass = (body) => passOn(target(), request, body);
    if (front.meddle(request, response, pass)) return;
    pass().then(
      (answer) => relay(answer, response),
      () => response.destroy(),
    );
  });
  server.on("upgrade", (request, socket) => {
    const address = target();
    if (!address) return void socket.destroy();
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const opening = `GET ${request.url} HTTP/1.1\r\n${headers.join("")}\r\n`;
    splice(socket, Number(new URL(address).port), opening, (chunk) => front.tamper(chunk));
  });
  server.on("connection", (socket) => isDown && socket.destroy());
  const { port, sockets, close } = await listenOnLoopback(server);
  const front: Front = {
    url: `${tls ? "https" : "http"}://127.0.0.1:${port}`,
    meddle: () => false,
    tamper: (chunk) => chunk,
    connections: () => sockets.size,
    setDown(down) {
      isDown = down;
      if (down) for (const socket of sockets) socket.destroy();
    },
    close,
  };
  return front;
}
