import type { BetterAuthPlugin } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import { createAuthEndpoint } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import { betterAuth } from "better-auth/minimal";
import { z } from "zod";
import type { ServerContext } from "../context.ts";

const SESSION_SECONDS = 30 * 24 * 3600;

/** Starts a session for someone whose password or one-time link has been checked. */
const provenSignIn = {
  id: "proven-sign-in",
  endpoints: {
    startSession: createAuthEndpoint(
      "/start-session",
      { method: "POST", body: z.object({ userId: z.string() }) },
      async (call) => {
        const { internalAdapter } = call.context;
        const user = await internalAdapter.findUserById(call.body.userId);
        if (!user) throw call.error("NOT_FOUND");
        await setSessionCookie(call, { user, session: await internalAdapter.createSession(user.id) });
        return call.json({ id: user.id });
      },
    ),
  },
} satisfies BetterAuthPlugin;

function columns(...fields: string[]): Record<string, string> {
  const all = [...fields, "createdAt", "updatedAt"];
  return Object.fromEntries(
    all.map((field) => [field, field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)]),
  );
}

/** Its own routes are never mounted: every way in is an operation of the table, with a rule and an audit entry. */
export function createAuth({ db, secrets, url, log }: ServerContext) {
  return betterAuth({
    baseURL: url,
    secret: secrets.derive("sessions").toString("hex"),
    database: prismaAdapter(db, { provider: "postgresql" }),
    user: {
      fields: columns("emailVerified"),
      additionalFields: { role: { type: "string", input: false }, banned: { type: "boolean", input: false } },
    },
    session: {
      fields: columns("userId", "expiresAt", "ipAddress", "userAgent"),
      expiresIn: SESSION_SECONDS,
      // A page that is being rendered cannot renew a cookie.
      disableSessionRefresh: true,
    },
    account: {
      fields: columns(
        ...["userId", "accountId", "providerId", "idToken"],
        ...["accessToken", "refreshToken", "accessTokenExpiresAt", "refreshTokenExpiresAt"],
      ),
    },
    verification: { fields: columns("expiresAt") },
    advanced: { cookiePrefix: "jigline", useSecureCookies: url.startsWith("https:"), database: { generateId: "uuid" } },
    plugins: [provenSignIn],
    telemetry: { enabled: false },
    logger: { level: "error", log: (_level, message) => log.error({ library: "better-auth" }, message) },
  });
}
