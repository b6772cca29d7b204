import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "@playwright/test";
import { Server } from "socket.io";
import { io } from "socket.io-client";
import { type Arrival, watchArrivals } from "./arrivals.ts";
import { PACE_MS, stamp } from "./stamps.ts";

const PAGE = `<!doctype html><p data-display="stamp"></p><script src="/socket.io/socket.io.js"></script><script>
  const socket = io({ transports: ["websocket"] });
  socket.on("connect", () => { document.title = "connected"; });
  socket.on("value", (value) => { document.querySelector("p").textContent = value; });
</script>`;

/** The floor: a socket.io client, a server that passes its values on, and a page that writes them into one element. */
export async function relayBare(page: Page, count: number): Promise<Arrival[]> {
  const web = http.createServer((_, response) => response.setHeader("content-type", "text/html").end(PAGE));
  const relay = new Server(web);
  relay.on("connection", (socket) => socket.on("value", (value) => socket.broadcast.emit("value", value)));
  await once(web.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(web.address() as AddressInfo).port}`;
  const source = io(url, { transports: ["websocket"] });
  try {
    await page.goto(url);
    await page.waitForFunction('document.title === "connected"');
    const arrivals = await watchArrivals(page);
    for (let index = 1; index <= count; index++) {
      await sleep(PACE_MS);
      source.emit("value", stamp(index));
    }
    await page.getByText(new RegExp(`^${count}@`)).waitFor();
    return await arrivals();
  } finally {
    source.close();
    await page.goto("about:blank");
    await relay.close();
  }
}
