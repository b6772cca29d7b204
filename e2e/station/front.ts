import http from "node:http";
import type https from "node:https";
import { onTestFinished } from "vitest";
import { type Front, listenOnLoopback, splice, startFront } from "../support/front.ts";

/** What stands between a station and a loopback server, until the test ends. */
export async function openFront(target: string, tls?: https.ServerOptions): Promise<Front> {
  const front = await startFront(() => target, tls);
  onTestFinished(front.close);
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
  const { port, close } = await listenOnLoopback(server);
  onTestFinished(close);
  return { url: `http://127.0.0.1:${port}`, tunnels };
}
