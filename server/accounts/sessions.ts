import type { Role } from "../../core/api/rules.ts";
import type { ServerContext } from "../context.ts";
import { type Actor, ANONYMOUS } from "./actor.ts";
import type { createAuth } from "./better-auth.ts";

const instances = new WeakMap<ServerContext, Promise<ReturnType<typeof createAuth>>>();

/** Loaded on first use: it is large, and stations never need it. */
async function authOf(context: ServerContext) {
  const instance = instances.get(context) ?? import("./better-auth.ts").then(({ createAuth }) => createAuth(context));
  instances.set(context, instance);
  return (await instance).api;
}

function copyCookies(from: Headers, to: Headers): void {
  for (const cookie of from.getSetCookie()) to.append("set-cookie", cookie);
}

export async function actorOfCookie(context: ServerContext, cookie: string | null | undefined): Promise<Actor> {
  if (!cookie?.includes("jigline.session_token")) return ANONYMOUS;
  const auth = await authOf(context);
  const found = await auth.getSession({ headers: new Headers({ cookie }) });
  if (!found || found.user.banned) return ANONYMOUS;
  const { id, name, email, role } = found.user;
  const credential = { kind: "session", id: found.session.id, expiresAt: found.session.expiresAt } as const;
  return { kind: "user", id, name, email, role: role as Role, credential };
}

/** The caller has checked who this is. */
export async function startSession(context: ServerContext, userId: string, replyHeaders: Headers): Promise<void> {
  const auth = await authOf(context);
  const { headers } = await auth.startSession({ body: { userId }, returnHeaders: true });
  copyCookies(headers, replyHeaders);
}

export async function endSession(context: ServerContext, headers: Headers, replyHeaders: Headers): Promise<void> {
  const auth = await authOf(context);
  const answer = await auth.signOut({ headers, returnHeaders: true });
  copyCookies(answer.headers, replyHeaders);
}
