import { audit } from "../audit/audit.ts";
import type { ServerContext } from "../context.ts";
import type { User } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";
import { type Actor, SYSTEM } from "./actor.ts";
import { issueToken } from "./tokens.ts";
import { findUserByEmail } from "./users.ts";

/** The page on which a person chooses a password, whether invited or reset. */
export function passwordPage(origin: string, token: string): string {
  return `${origin}/invite/${token}`;
}

export async function passwordLink(transaction: Transaction, actor: Actor, origin: string, user: User) {
  await transaction.oneTimeToken.deleteMany({ where: { user_id: user.id, purpose: "password_reset" } });
  const { token, expires_at } = await issueToken(transaction, "password_reset", { user_id: user.id });
  await audit(transaction, actor, "user.password_link_made", { id: user.id, name: user.email });
  return { url: passwordPage(origin, token), expires_at };
}

/** Signs its first visitor in as this person. For printing on the server's own terminal. */
export function signInLink({ db, url }: Pick<ServerContext, "db" | "url">, email: string): Promise<string> {
  return db.$transaction(async (transaction) => {
    const user = await findUserByEmail(transaction, email);
    const { token } = await issueToken(transaction, "sign_in", { user_id: user.id });
    await audit(transaction, SYSTEM, "user.sign_in_link_made", { id: user.id, name: user.email });
    return `${url}/api/v2/account/sign-in-link?token=${token}`;
  });
}
