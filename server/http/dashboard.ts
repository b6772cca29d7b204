import { randomBytes } from "node:crypto";
import fs from "node:fs";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import { JiglineError } from "../../core/errors/error.ts";
import { packagePath } from "../../procedure/package-path.ts";
import type { Actor } from "../accounts/actor.ts";
import { actorOfCookie } from "../accounts/sessions.ts";
import { installBridge } from "../api/bridge.ts";
import { explainFailure } from "../api/explain-failure.ts";
import { invoke } from "../api/invoke.ts";
import type { ServerContext } from "../context.ts";
import { originOf } from "./origin.ts";

export type Listener = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const OPEN_TO_ALL = /^\/(sign-in$|setup$|invite\/[^/]+$|_next\/static\/|icon\.svg$|favicon\.ico$)/;

function policyWith(nonce: string): string {
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'strict-dynamic'`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "connect-src 'self'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response
    .writeHead(status, { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" })
    .end(`${text}\n`);
}

/** Needs no database, so it can load while Postgres starts. Undefined where the dashboard is not built. */
export async function loadPages(): Promise<Listener | undefined> {
  if (!fs.existsSync(packagePath(".next", "BUILD_ID"))) return undefined;
  Object.assign(process.env, { NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { default: next } = await import("next");
  // Given the real server, Next would listen for upgrades on it and end socket.io's.
  const app = next({ dev: false, dir: packagePath(), httpServer: http.createServer() });
  // Next announces its start on standard output, which `--json` keeps for JSON, and has no switch for that.
  const { log } = console;
  console.log = () => {};
  await app.prepare().finally(() => Object.assign(console, { log }));
  return app.getRequestHandler();
}

function bridgeTo(context: ServerContext): void {
  // A page makes several calls with one set of headers.
  const actors = new WeakMap<Headers, Promise<Actor>>();
  installBridge({
    async call(name, input, headers) {
      const actor = actors.get(headers) ?? actorOfCookie(context, headers.get("cookie"));
      actors.set(headers, actor);
      try {
        return await invoke(context, await actor, name, input, { headers, origin: originOf(context, headers) });
      } catch (error) {
        const { code, message, ...details } = explainFailure(context, error);
        throw new JiglineError(code, message, details);
      }
    },
  });
}

/** Keeps the signed-out from every page but those that sign them in. What a page shows, its operations' rules decide. */
export function dashboardListener(context: ServerContext, pages: Listener | undefined): Listener {
  if (pages) bridgeTo(context);
  return async (request, response) => {
    const address = request.url ?? "/";
    const policy = policyWith(randomBytes(16).toString("base64"));
    response.setHeader("content-security-policy", policy);
    response.setHeader("x-content-type-options", "nosniff");
    response.setHeader("referrer-policy", "same-origin");
    if (request.method !== "GET" && request.method !== "HEAD")
      return sendText(response, 405, "Changes go through /api/v2.");
    const open = OPEN_TO_ALL.test(new URL(address, context.url).pathname);
    if (!open && (await actorOfCookie(context, request.headers.cookie)).kind === "anonymous") {
      const location = address === "/" ? "/sign-in" : `/sign-in?next=${encodeURIComponent(address)}`;
      return void response.writeHead(307, { location, "cache-control": "no-store" }).end();
    }
    if (!pages)
      return sendText(response, 503, 'The dashboard is not built: run "npm run build". The API is at /api/v2/docs.');
    // Next reads the nonce from the request's own header.
    Object.assign(request.headers, { "content-security-policy": policy, "x-jigline-path": address });
    await pages(request, response);
  };
}
