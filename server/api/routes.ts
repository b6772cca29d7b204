import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { errorBodyOf, statusOf } from "../../core/api/error-body.ts";
import { LIMITS } from "../../core/api/limits.ts";
import { isDownload, type Operation, pathKeys, takesJsonBody } from "../../core/api/operation.ts";
import { OPERATION_NAMES, OPERATIONS, type OperationName } from "../../core/api/table.ts";
import type { ErrorFields } from "../../core/errors/error.ts";
import { ANONYMOUS } from "../accounts/actor.ts";
import { authenticate, bearerOf, refuseForeignPage } from "../accounts/authenticate.ts";
import type { ServerContext } from "../context.ts";
import { storable } from "../database/storable.ts";
import { addressOf, originOf } from "../http/origin.ts";
import { limitedBody, readJsonObject } from "./body.ts";
import { explainFailure } from "./explain-failure.ts";
import { dispatch } from "./invoke.ts";
import { inputFromQuery } from "./query.ts";
import { RequestRates } from "./rate-limit.ts";

type Http = Context<{ Bindings: HttpBindings }>;

/** Whatever an answer holds, a browser will not run it in the dashboard's origin. A handler may set its own policy. */
const SAFE_HEADERS = {
  "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; sandbox",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
};

// TofuPilot's v1 client reads an error only when the type has no charset.
const JSON_HEADERS = { ...SAFE_HEADERS, "content-type": "application/json" };

function refusal(error: ErrorFields, path: string): Response {
  const body = errorBodyOf(error);
  const shaped = path.startsWith("/api/v1/") ? { ...body, error: { message: body.message } } : body;
  return new Response(JSON.stringify(shaped), { status: statusOf(error.code), headers: JSON_HEADERS });
}

function success(operation: Operation, output: unknown): Response {
  if (!isDownload(operation.output)) return new Response(JSON.stringify(output), { headers: JSON_HEADERS });
  const response = output as Response;
  for (const [name, value] of Object.entries(SAFE_HEADERS)) {
    if (!response.headers.has(name)) response.headers.set(name, value);
  }
  return response;
}

async function perform(
  context: ServerContext,
  rates: RequestRates,
  name: OperationName,
  http: Http,
  replyHeaders: Headers,
) {
  const operation: Operation = OPERATIONS[name];
  const { incoming } = http.env;
  const { headers } = http.req.raw;
  const address = addressOf(context, incoming);
  const countAnonymous = () => rates.take(address, LIMITS.anonymousRequestsPerMinute, replyHeaders);
  if (operation.method !== "GET" && !bearerOf(headers)) refuseForeignPage(context, headers);
  const actor = await authenticate(context, headers).catch((error) => {
    if (operation.allow.includes("anonymous")) return ANONYMOUS;
    countAnonymous();
    throw error;
  });
  if ("id" in actor) rates.take(actor.credential?.id ?? actor.id, LIMITS.requestsPerMinute, replyHeaders);
  else if (name !== "attachments.upload" && name !== "attachments.download") countAnonymous();
  const body = limitedBody(incoming, operation.maxBodyBytes ?? LIMITS.bodyBytes);
  const call = { context, actor, origin: originOf(context, headers), address, headers, replyHeaders, body };
  const output = await dispatch(call, name, async () => ({
    ...(takesJsonBody(operation)
      ? await readJsonObject(body)
      : inputFromQuery(operation, new URL(http.req.url).searchParams)),
    ...storable(http.req.param()),
  }));
  return success(operation, output);
}

function routeTo(context: ServerContext, rates: RequestRates, name: OperationName) {
  return async (http: Http): Promise<Response> => {
    const stopTimer = context.metrics.requests.startTimer();
    const replyHeaders = new Headers();
    const response = await perform(context, rates, name, http, replyHeaders).catch((error) =>
      refusal(explainFailure(context, error), http.req.path),
    );
    for (const [header, value] of replyHeaders) response.headers.append(header, value);
    const { status } = response;
    const ms = Math.round(stopTimer({ operation: name, status }) * 1000);
    // The operation's name and never the URL, which may hold a token.
    context.log[status < 400 ? "debug" : "info"]({ operation: name, status, ms }, "request");
    return response;
  };
}

/** TofuPilot's client puts a number in the path without escaping its slashes. */
function slashedRoute(operation: Operation): string | undefined {
  const numbers = pathKeys(operation).filter((key) => /number$|^tag$/.test(key));
  if (numbers.length === 0) return undefined;
  return operation.path.replace(/\{(\w+)\}/g, (_, key) => (numbers.includes(key) ? `:${key}{.+}` : `:${key}`));
}

/** The request listener for `/api` and `/metrics`. */
export function restListener(context: ServerContext): ReturnType<typeof getRequestListener> {
  const app = new Hono<{ Bindings: HttpBindings }>();
  const rates = new RequestRates();
  // The first match answers, so `/runs/export` must come before `/runs/{id}`.
  const names = OPERATION_NAMES.toSorted((a, b) => pathKeys(OPERATIONS[a]).length - pathKeys(OPERATIONS[b]).length);
  for (const name of names) {
    const { method, path } = OPERATIONS[name];
    app.on(method, `/api${path.replace(/\{(\w+)\}/g, ":$1")}`, routeTo(context, rates, name));
  }
  for (const name of names.toSorted((a, b) => OPERATIONS[b].path.length - OPERATIONS[a].path.length)) {
    const route = slashedRoute(OPERATIONS[name]);
    if (route) app.on(OPERATIONS[name].method, `/api${route}`, routeTo(context, rates, name));
  }
  app.get("/metrics", routeTo(context, rates, "site.metrics"));
  app.notFound(({ req }) => {
    const message = `Route ${req.method} ${req.path} not found.`;
    return refusal({ code: "not_found", message, suggestion: "Every route is listed at /api/v2/docs." }, req.path);
  });
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}
