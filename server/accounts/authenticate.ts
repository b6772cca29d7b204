import { JiglineError } from "../../core/errors/error.ts";
import type { ServerContext } from "../context.ts";
import type { Actor } from "./actor.ts";
import { actorOfKey } from "./keys.ts";
import { actorOfCookie } from "./sessions.ts";

type HeaderSource = Pick<Headers, "get">;

export function bearerOf(headers: HeaderSource): string | undefined {
  return headers.get("authorization")?.match(/^Bearer\s+(.+)$/i)?.[1];
}

/** A bad key is refused. A missing or stale cookie is an anonymous caller. */
export function authenticate(context: ServerContext, headers: HeaderSource): Promise<Actor> {
  const key = bearerOf(headers);
  return key ? actorOfKey(context, key) : actorOfCookie(context, headers.get("cookie"));
}

function isOwnPage({ url }: ServerContext, headers: HeaderSource): boolean {
  const site = headers.get("sec-fetch-site");
  if (site) return site === "same-origin" || site === "none";
  const origin = headers.get("origin");
  // A browser names its origin on every request that can change something. Other callers borrow no cookie.
  if (!origin) return true;
  return origin === url || (URL.canParse(origin) && new URL(origin).host === headers.get("host"));
}

/** SameSite alone would let in a page on another port or subdomain. */
export function refuseForeignPage(context: ServerContext, headers: HeaderSource): void {
  if (isOwnPage(context, headers)) return;
  throw new JiglineError("forbidden", "Forbidden: a page of another site cannot use your session.", {
    suggestion: "Use an API key. Behind a proxy, start the server with --public-url.",
  });
}
