import type { Role } from "../../core/api/rules.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Handlers } from "../api/handler.ts";
import { found } from "../api/refusals.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { lock } from "../database/sql.ts";
import { dropSockets } from "../sockets/drop.ts";
import { requireUser } from "./actor.ts";
import { passwordLink, passwordPage } from "./links.ts";
import { linkedProcedures } from "./station-limits.ts";
import { issueToken } from "./tokens.ts";
import { findUserByEmail, signOutEverywhere, userOutputOf } from "./users.ts";

const OPEN_INVITATION = { purpose: "invitation", used_at: null } as const;

export const peopleHandlers = {
  async "users.list"({ context, actor }, { current }) {
    const where = {
      ...(current && "id" in actor && { id: actor.id }),
      ...(actor.kind === "station" && { procedures: { some: linkedProcedures(actor) } }),
    };
    return (await context.db.user.findMany({ where, orderBy: { email: "asc" } })).map(userOutputOf);
  },

  async "users.get_current"({ context, actor }) {
    return userOutputOf(await findUserByEmail(context.db, requireUser(actor).email));
  },

  async "users.update"({ context, actor }, { id, ...changes }) {
    const changed = await context.db.$transaction(async (transaction) => {
      // Otherwise two admins could each demote the other.
      await lock(transaction, "admins");
      const before = found(await transaction.user.findUnique({ where: { id } }), "User", id);
      await transaction.user.update({ where: { id }, data: changes });
      if ((await transaction.user.count({ where: { role: "admin", banned: false } })) === 0) {
        throw new JiglineError("conflict", `${before.email} is the only active admin.`, {
          suggestion: "Make someone else an admin first.",
        });
      }
      if (changes.banned) await signOutEverywhere(transaction, id);
      const details = changesOf(before, changes);
      await audit(transaction, actor, "user.updated", { id, name: before.email }, details);
      return details;
    });
    // A socket keeps the role that it connected with.
    if (changed.role || changed.banned) dropSockets(context, [id]);
    return { id };
  },

  "users.reset_password": ({ context, actor, origin }, { id }) =>
    context.db.$transaction(async (transaction) => {
      const user = found(await transaction.user.findUnique({ where: { id } }), "User", id);
      return passwordLink(transaction, actor, origin, user);
    }),

  "invitations.create": ({ context, actor, origin }, { email, role }) =>
    context.db.$transaction(async (transaction) => {
      if (await transaction.user.findUnique({ where: { email } })) {
        throw new JiglineError("already_exists", `User "${email}" already exists.`, { argument: "email" });
      }
      await transaction.oneTimeToken.deleteMany({ where: { ...OPEN_INVITATION, email } });
      const { id, token, expires_at } = await issueToken(transaction, "invitation", { email, role });
      await audit(transaction, actor, "invitation.created", { id, name: email }, { role });
      return { id, url: passwordPage(origin, token), expires_at };
    }),

  async "invitations.list"({ context }) {
    const where = { ...OPEN_INVITATION, expires_at: { gt: new Date() } };
    const rows = await context.db.oneTimeToken.findMany({ where, orderBy: { created_at: "desc" } });
    const data = rows.map((row) => ({
      id: row.id,
      email: row.email as string,
      role: row.role as Role,
      created_at: row.created_at.toISOString(),
      expires_at: row.expires_at.toISOString(),
    }));
    return { data };
  },

  "invitations.delete": ({ context, actor }, { id }) =>
    context.db.$transaction(async (transaction) => {
      const invitation = await transaction.oneTimeToken.findFirst({ where: { id, ...OPEN_INVITATION } });
      const { email } = found(invitation, "Invitation", id);
      await transaction.oneTimeToken.delete({ where: { id } });
      await audit(transaction, actor, "invitation.deleted", { id, name: email as string });
      return { id };
    }),
} satisfies Handlers;
