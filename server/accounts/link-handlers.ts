import type { ParsedInputOf } from "../../core/api/table.ts";
import { isJiglineError } from "../../core/errors/error.ts";
import type { Handlers } from "../api/handler.ts";
import { invalid } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { OneTimeToken, User } from "../database/generated/client.ts";
import { lock, type Transaction } from "../database/sql.ts";
import { readSiteSettings } from "../settings/settings.ts";
import { dropSockets } from "../sockets/drop.ts";
import { FIRST_USER_LOCK } from "./first-admin.ts";
import { forgetWrongTries } from "./password-tries.ts";
import { startSession } from "./sessions.ts";
import { findToken, invalidToken, useToken } from "./tokens.ts";
import { actorOf, createUser, hashPassword, signOutEverywhere, storePassword, userOutputOf } from "./users.ts";

type Purpose = "setup" | "invitation" | "password_reset";
const PASSWORD_PURPOSES: Purpose[] = ["setup", "invitation", "password_reset"];

/** The link's person, if it has one yet. A link dies with its person's account, and a set-up link with the first account. */
async function holderOf(db: Transaction, { user_id, purpose }: OneTimeToken): Promise<User | undefined> {
  if (purpose === "setup" && (await db.user.count()) > 0) throw invalidToken();
  const user = user_id ? await db.user.findUniqueOrThrow({ where: { id: user_id } }) : undefined;
  if (user?.banned) throw invalidToken();
  return user;
}

function newcomer(
  transaction: Transaction,
  link: OneTimeToken,
  input: ParsedInputOf<"account.accept_link">,
): Promise<User> {
  const email = link.email ?? input.email;
  if (!email) throw invalid("email", "email is required.");
  return createUser(transaction, { email, name: input.name, role: link.role ?? "admin" });
}

export const linkHandlers = {
  async "account.inspect_link"({ context: { db } }, { token }) {
    const link = await findToken(db, token, PASSWORD_PURPOSES);
    const { email, role } = (await holderOf(db, link)) ?? link;
    return {
      purpose: link.purpose as Purpose,
      email,
      role: role ?? "admin",
      site_name: (await readSiteSettings(db)).name,
    };
  },

  async "account.accept_link"({ context, replyHeaders }, input) {
    // Checked first, so that a stranger cannot make the server hash passwords.
    await findToken(context.db, input.token, PASSWORD_PURPOSES);
    const hash = await hashPassword(input.password);
    const { user, ended } = await context.db.$transaction(async (transaction) => {
      await lock(transaction, FIRST_USER_LOCK);
      const link = await useToken(transaction, input.token, PASSWORD_PURPOSES);
      const user = (await holderOf(transaction, link)) ?? (await newcomer(transaction, link, input));
      await storePassword(transaction, user.id, hash);
      await forgetWrongTries(transaction, user.email);
      await audit(
        transaction,
        actorOf(user),
        "user.password_set",
        { id: user.id, name: user.email },
        { by: link.purpose },
      );
      return { user, ended: await signOutEverywhere(transaction, user.id) };
    });
    dropSockets(context, ended);
    await startSession(context, user.id, replyHeaders);
    return { user: userOutputOf(user) };
  },

  async "account.sign_in_by_link"({ context, actor, replyHeaders }, { token }) {
    const sendTo = (location: string) => new Response(null, { status: 303, headers: { location } });
    try {
      const id = await context.db.$transaction(async (transaction) => {
        const user = (await holderOf(transaction, await useToken(transaction, token, ["sign_in"]))) as User;
        await audit(transaction, actorOf(user), "user.signed_in", { id: user.id, name: user.email }, { by: "link" });
        return user.id;
      });
      await startSession(context, id, replyHeaders);
      return sendTo("/");
    } catch (error) {
      if (!isJiglineError(error, "link_invalid")) throw error;
      return sendTo(actor.kind === "user" ? "/" : "/sign-in?link=invalid");
    }
  },
} satisfies Handlers;
