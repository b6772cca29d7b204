import { NIL_ID } from "../../core/api/fields.ts";
import { JiglineError } from "../../core/errors/error.ts";
import type { Handlers } from "../api/handler.ts";
import { invalid } from "../api/refusals.ts";
import { audit, changesOf } from "../audit/audit.ts";
import { readSiteSettings } from "../settings/settings.ts";
import { dropSockets } from "../sockets/drop.ts";
import { ANONYMOUS, requireUser } from "./actor.ts";
import { tryPassword } from "./password-tries.ts";
import { endSession, startSession } from "./sessions.ts";
import {
  actorOf,
  findUserByEmail,
  hashPassword,
  passwordHashOf,
  signOutEverywhere,
  storePassword,
  userOutputOf,
} from "./users.ts";

export const accountHandlers = {
  async "account.get"({ context: { db }, actor }) {
    const { email } = requireUser(actor);
    const [user, hash, site] = await Promise.all([
      findUserByEmail(db, email),
      passwordHashOf(db, email),
      readSiteSettings(db),
    ]);
    return { user: userOutputOf(user), has_password: hash !== undefined, site };
  },

  async "account.whoami"({ context, actor }) {
    const organization = { id: NIL_ID, slug: "jigline", name: (await readSiteSettings(context.pool)).name };
    if (actor.kind === "station") {
      return { type: "station", user: null, station: { id: actor.id, name: actor.name }, organization };
    }
    const { id, name, email } = requireUser(actor);
    return { type: "user", user: { id, name, email }, station: null, organization };
  },

  async "account.update"({ context, actor }, { name }) {
    const { id, email } = requireUser(actor);
    await context.db.$transaction(async (transaction) => {
      await transaction.user.update({ where: { id }, data: { name } });
      await audit(transaction, actor, "user.updated", { id, name: email }, changesOf(actor, { name }));
    });
    return { id };
  },

  async "account.change_password"(call, { current_password = "", new_password }) {
    const { context, actor } = call;
    const { id, email, credential } = requireUser(actor);
    if ((await passwordHashOf(context.db, email)) && !(await tryPassword(call, email, current_password))) {
      throw invalid("current_password", "current_password is wrong.");
    }
    const hash = await hashPassword(new_password);
    const ended = await context.db.$transaction(async (transaction) => {
      await storePassword(transaction, id, hash);
      await audit(transaction, actor, "user.password_changed", { id, name: email });
      return signOutEverywhere(transaction, id, credential?.id);
    });
    dropSockets(context, ended);
    return { id };
  },

  async "account.sign_in"(call, { email, password }) {
    const { context, address, replyHeaders } = call;
    const user = (await tryPassword(call, email, password)) ? await findUserByEmail(context.db, email) : undefined;
    if (!user || user.banned) {
      const known = await context.db.user.findUnique({ where: { email } });
      if (known)
        await audit(context.pool, ANONYMOUS, "user.sign_in_refused", { id: known.id, name: email }, { address });
      throw new JiglineError("unauthenticated", "The email address or the password is wrong.", {
        suggestion: "An admin can make you a link to choose a new password.",
      });
    }
    await audit(context.pool, actorOf(user), "user.signed_in", { id: user.id, name: email }, { address });
    await startSession(context, user.id, replyHeaders);
    return { user: userOutputOf(user) };
  },

  async "account.sign_out"({ context, actor, headers, replyHeaders }) {
    const { credential } = requireUser(actor);
    if (credential?.kind !== "session") return {};
    await endSession(context, headers, replyHeaders);
    dropSockets(context, [credential.id]);
    return {};
  },
} satisfies Handlers;
