import fs from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import { z } from "zod";
import { statusOf } from "../../core/api/error-body.ts";
import { errorFields, JiglineError } from "../../core/errors/error.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import { assetHeaders } from "../../core/live/asset.ts";
import { PAIRING_PATH } from "../../core/live/screen.ts";
import { packagePath } from "../../procedure/package-path.ts";
import { parseJson } from "../../procedure/stored-file.ts";
import { type Pairing, pairingRequired } from "./pairing.ts";
import { readAsset } from "./read-asset.ts";
import type { ScreenSource } from "./screen-source.ts";

export const ASSET_PATH = "/asset";
const LONGEST_PAIRING_BODY = 1024;

const PAGE_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
  ".woff": "font/woff",
};

const PAGE_HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "connect-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: https: http:",
    "font-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  "cross-origin-resource-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "referrer-policy": "same-origin",
  "cache-control": "no-cache",
};

export interface PageContext {
  source: ScreenSource;
  pairing: Pairing;
  /** Why the request is refused outright, if it is. */
  refusalOf(request: IncomingMessage): string | undefined;
  isTrusted(request: IncomingMessage): boolean;
}

interface Answer {
  headers: Record<string, string>;
  body: Uint8Array | string;
}

const json = (value: object, headers = {}): Answer => ({
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(value),
});

async function pageFile(pathname: string): Promise<Answer> {
  const name = pathname === "/" ? "/index.html" : pathname;
  const type = /^(\/\w[\w.-]*)+$/.test(name) ? PAGE_TYPES[path.extname(name)] : undefined;
  const body = type && (await fs.promises.readFile(packagePath("dist/operator", name)).catch(() => undefined));
  if (type && body) return { headers: { "content-type": type }, body };
  const suggestion = pathname === "/" ? "The operator page is not built: run npm run build." : undefined;
  throw new JiglineError("not_found", "That page was not found.", { suggestion });
}

async function pair(request: IncomingMessage, pairing: Pairing): Promise<Answer> {
  let text = "";
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    text += chunk;
    if (text.length > LONGEST_PAIRING_BODY) throw new JiglineError("too_large", "That is too long for a pairing code.");
  }
  const { code } = parseInput(z.object({ code: z.string() }), parseJson(text));
  return json({ ok: true }, { "set-cookie": pairing.pair(code, request.socket.remoteAddress ?? "") });
}

async function route(request: IncomingMessage, context: PageContext): Promise<Answer> {
  const refusal = context.refusalOf(request);
  if (refusal) throw new JiglineError("forbidden", refusal);
  const [pathname = "", query] = (request.url ?? "").split("?");
  if (request.method === "POST" && pathname === PAIRING_PATH) return pair(request, context.pairing);
  if (request.method !== "GET" && request.method !== "HEAD")
    throw new JiglineError("not_found", "There is no such route.");
  if (pathname === "/healthz") return json({ ok: true });
  if (pathname !== ASSET_PATH) return pageFile(pathname);
  if (!context.isTrusted(request)) throw pairingRequired();
  const asset = await readAsset(context.source.procedureFolder(), new URLSearchParams(query).get("path") ?? "");
  return { headers: assetHeaders(asset), body: asset.bytes };
}

/** The page's own files hold nothing of the station, so an unpaired screen may load them and ask for the code. */
export async function answerRequest(request: IncomingMessage, response: ServerResponse, context: PageContext) {
  const { status, headers, body } = await route(request, context).then(
    (answer) => ({ status: 200, ...answer }),
    (error: unknown) => ({
      status: statusOf(errorFields(error).code),
      ...json(errorFields(error), { connection: "close" }),
    }),
  );
  response.writeHead(status, { ...PAGE_HEADERS, ...headers }).end(body);
}
