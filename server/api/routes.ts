import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { LIMITS } from "../../core/api/limits.ts";
import { isDownload, type Operation, pathKeys, takesJsonBody } from "../../core/api/operation.ts";
import { OPERATION_NAMES, OPERATIONS, type OperationName } from "../../core/api/table.ts";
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
import { type JsonReply, refusalOf, sendReply } from "./reply.ts";

type Http = Context<{ Bindings: HttpBindings }>;

async function perform(
  context: ServerContext,
  rates: RequestRates,
  name: OperationName,
  http: Http,
  replyHeaders: Headers,
): Promise<JsonReply | Response> {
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
      ? await readJsonObject(body, headers.get("content-type"))
      : inputFromQuery(operation, new URL(http.req.url).searchParams)),
    ...storable(http.req.param()),
  }));
  return isDownload(operation.output) ? (output as Response) : { status: 200, json: JSON.stringify(output) };
}

function routeTo(context: ServerContext, rates: RequestRates, name: OperationName) {
  return async (http: Http): Promise<Response> => {
    const stopTimer = context.metrics.requests.startTimer();
    const replyHeaders = new Headers();
    const reply = await perform(context, rates, name, http, replyHeaders).catch((error) =>
      refusalOf(explainFailure(context, error), http.req.path),
    );
    const { status } = reply;
    const ms = Math.round(stopTimer({ operation: name, status }) * 1000);
    // The operation's name and never the URL, which may hold a token.
    context.log[status < 400 ? "debug" : "info"]({ operation: name, status, ms }, "request");
    return sendReply(http.env.outgoing, reply, replyHeaders);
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
  app.notFound(({ req, env }) => {
    const message = `Route ${req.method} ${req.path} not found.`;
    const error = { code: "not_found", message, suggestion: "Every route is listed at /api/v2/docs." } as const;
    return sendReply(env.outgoing, refusalOf(error, req.path), new Headers());
  });
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}
