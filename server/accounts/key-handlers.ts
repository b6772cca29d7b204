import { dateOf } from "../../core/api/fields.ts";
import type { Handlers } from "../api/handler.ts";
import { found, invalid } from "../api/refusals.ts";
import { pageFrom, pageWindow } from "../database/page.ts";
import { NAMED, PERSON, wired } from "../database/shapes.ts";
import { dropSockets } from "../sockets/drop.ts";
import { type Actor, callerOf, requireUser } from "./actor.ts";
import { createKey, revokeKeys } from "./keys.ts";

function visibleTo(actor: Actor): { user_id?: string } {
  return callerOf(actor) === "admin" ? {} : { user_id: requireUser(actor).id };
}

export const keyHandlers = {
  "keys.create"({ context, actor }, input) {
    const { id: user_id, credential } = requireUser(actor);
    const asked = input.expires_at ? dateOf(input.expires_at) : null;
    if (asked && asked <= new Date()) throw invalid("expires_at", "expires_at must be in the future.");
    // A key that expires must not be a way to get one that does not.
    const latest = credential?.kind === "key" ? credential.expiresAt : null;
    if (latest && (!asked || asked > latest)) {
      throw invalid("expires_at", `expires_at must be no later than this key's own expiry, ${latest.toISOString()}.`);
    }
    const fields = { user_id, name: input.name, expires_at: asked };
    return context.db.$transaction((transaction) => createKey(transaction, actor, fields));
  },

  async "keys.list"({ context, actor }, { station_id, ...paging }) {
    const times = { created_at: true, expires_at: true, revoked_at: true, last_used_at: true } as const;
    const keys = await context.db.apiKey.findMany({
      where: { station_id, ...visibleTo(actor) },
      select: { id: true, name: true, hint: true, user: PERSON, station: NAMED, ...times },
      orderBy: [{ created_at: "desc" }, { id: "desc" }],
      ...pageWindow(paging),
    });
    return pageFrom(wired(keys), paging);
  },

  async "keys.revoke"({ context, actor }, { id }) {
    await context.db.$transaction(async (transaction) => {
      found(await transaction.apiKey.findFirst({ where: { id, ...visibleTo(actor) } }), "API key", id);
      await revokeKeys(transaction, actor, { id });
    });
    dropSockets(context, [id]);
    return { id };
  },
} satisfies Handlers;
