import type { UserOutput } from "../../core/api/accounts.ts";
import type { Role } from "../../core/api/rules.ts";
import { found, ifTaken } from "../api/refusals.ts";
import { audit } from "../audit/audit.ts";
import type { User } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";
import type { Actor, UserActor } from "./actor.ts";

const PASSWORD_PROVIDER = "credential";

export function userOutputOf({ id, name, email, image, role, banned, created_at }: User): UserOutput {
  return { id, name, email, image, role, banned, created_at: created_at.toISOString() };
}

export function actorOf({ id, name, email, role }: User): UserActor {
  return { kind: "user", id, name, email, role };
}

export async function findUserByEmail(db: Transaction, email: string): Promise<User> {
  return found(await db.user.findUnique({ where: { email: email.trim().toLowerCase() } }), "User", email);
}

/** Without `actor`, the new user is taken to have done it. */
export async function createUser(
  transaction: Transaction,
  { email, name, role }: { email: string; name?: string; role: Role },
  actor?: Actor,
): Promise<User> {
  const data = { email, role, name: name ?? (email.split("@")[0] as string) };
  const user = await transaction.user.create({ data }).catch(ifTaken("User", email));
  await audit(transaction, actor ?? actorOf(user), "user.created", { id: user.id, name: email }, { role });
  return user;
}

/** Slow on purpose, so call it before the transaction. */
export async function hashPassword(password: string): Promise<string> {
  return (await import("better-auth/crypto")).hashPassword(password);
}

export async function storePassword(transaction: Transaction, userId: string, hash: string): Promise<void> {
  const identity = { user_id: userId, provider_id: PASSWORD_PROVIDER };
  await transaction.account.upsert({
    where: { user_id_provider_id: identity },
    create: { ...identity, account_id: userId, password: hash },
    update: { password: hash },
  });
}

export async function passwordHashOf(db: Transaction, email: string): Promise<string | undefined> {
  const account = await db.account.findFirst({ where: { provider_id: PASSWORD_PROVIDER, user: { email } } });
  return account?.password ?? undefined;
}

/** Takes as long where there is no account, so that the time does not tell who has one. */
export async function passwordMatches(db: Transaction, email: string, password: string): Promise<boolean> {
  const hash = await passwordHashOf(db, email);
  if (hash) return (await import("better-auth/crypto")).verifyPassword({ hash, password });
  await hashPassword(password);
  return false;
}

/** Ends a person's sessions but `keep`, and voids their open links. Returns the sessions' ids, for `dropSockets`. */
export async function signOutEverywhere(transaction: Transaction, userId: string, keep?: string): Promise<string[]> {
  const where = { user_id: userId, id: { not: keep } };
  const sessions = await transaction.session.findMany({ where, select: { id: true } });
  await transaction.session.deleteMany({ where });
  await transaction.oneTimeToken.deleteMany({ where: { user_id: userId, used_at: null } });
  return sessions.map(({ id }) => id);
}
