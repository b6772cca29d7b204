import { once } from "node:events";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

import { type ErrorFields, JiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";
import { HOUR_MS } from "../../core/time-units.ts";
import { VERSION } from "../../core/version.ts";
import { explainFailure } from "../api/explain-failure.ts";
import { refusalOf, sendJson } from "../api/reply.ts";
import type { ServerContext } from "../context.ts";
import type { Listener } from "./dashboard.ts";

const DRAIN_MS = 10_000;
const HEALTHY = { status: 200, json: JSON.stringify({ status: "ok", version: VERSION }) };
const NOT_READY: ErrorFields = {
  code: "not_ready",
  message: "The server is starting or stopping.",
  suggestion: "Try again in a moment.",
};

const PORT_FAULTS: Record<string, [cause: string, cure: string]> = {
  EADDRINUSE: ["the port is already in use", "Stop the program that has it, or choose another with --port."],
  EACCES: ["this user may not open the port", "Choose a port above 1023 with --port."],
};

export interface Listeners {
  context: ServerContext;
  rest: Listener;
  dashboard: Listener;
}

function refuse(response: ServerResponse, error: ErrorFields): void {
  if (response.headersSent) response.destroy();
  else sendJson(response, refusalOf(error, response.req.url ?? ""));
}

/** The one port. It opens before anything else, so that a busy port fails at once, and answers 503 until `admit`. */
export class FrontDoor {
  // Longer than a proxy's, so that it is never the server that closes a connection about to be used.
  readonly server = http.createServer({
    keepAliveTimeout: 75_000,
    requestTimeout: HOUR_MS,
    maxHeaderSize: 128 * 1024,
  });
  private listeners: Listeners | undefined;
  private readonly answering = new Set<ServerResponse>();

  /** Returns the address to reach it by. */
  async listen(port: number, host: string): Promise<string> {
    this.server.on("request", (request, response) => this.answer(request, response));
    await once(this.server.listen(port, host), "listening").catch((error) => {
      const [cause, suggestion] = PORT_FAULTS[systemCodeOf(error) ?? ""] ?? [
        messageOf(error),
        "Give --host an address of this machine.",
      ];
      throw new JiglineError("port_unavailable", `Cannot listen on ${host} port ${port}: ${cause}.`, { suggestion });
    });
    const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
    return `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${(this.server.address() as AddressInfo).port}`;
  }

  admit(listeners: Listeners): void {
    this.listeners = listeners;
  }

  /** Takes no new request, and gives those in flight time to finish. */
  async close(): Promise<void> {
    this.listeners = undefined;
    this.server.close();
    const signal = AbortSignal.timeout(DRAIN_MS);
    await Promise.allSettled([...this.answering].map((response) => once(response, "close", { signal })));
    this.server.closeAllConnections();
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = request.url?.split("?")[0] ?? "";
    if (path === "/livez") return sendJson(response, HEALTHY);
    if (!this.listeners)
      return refuse(response.setHeader("retry-after", "1").setHeader("connection", "close"), NOT_READY);
    const { context, rest, dashboard } = this.listeners;
    this.answering.add(response);
    response.on("close", () => this.answering.delete(response));
    if (context.url.startsWith("https:")) response.setHeader("strict-transport-security", "max-age=31536000");
    try {
      if (path === "/healthz" || path === "/readyz") {
        await context.pool.query("SELECT 1");
        sendJson(response, HEALTHY);
      } else if (!path.startsWith("/") || path.startsWith("//")) {
        refuse(response, { code: "not_found", message: "Page not found." });
      } else {
        await (path.startsWith("/api/") || path === "/metrics" ? rest : dashboard)(request, response);
      }
    } catch (error) {
      refuse(response, explainFailure(context, error));
    }
  }
}
