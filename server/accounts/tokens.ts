import { randomBytes } from "node:crypto";
import { JiglineError } from "../../core/errors/error.ts";
import { HOUR_MS } from "../../core/time-units.ts";
import { sha256Hex } from "../../procedure/sha256.ts";
import type { OneTimeToken, Role, TokenPurpose } from "../database/generated/client.ts";
import type { Transaction } from "../database/sql.ts";

const LIFETIME_HOURS: Record<TokenPurpose, number> = {
  setup: 24,
  sign_in: 24,
  invitation: 7 * 24,
  password_reset: 24,
  enrolment: 1,
};

/** Hex, so that it never starts with a dash on a command line. */
export function newSecret(prefix = ""): string {
  return prefix + randomBytes(24).toString("hex");
}

/** A fast hash is enough for a secret that nobody chose. */
export function hashOf(secret: string): string {
  return sha256Hex(secret);
}

interface TokenSubject {
  user_id?: string;
  station_id?: string;
  email?: string;
  role?: Role;
}

export async function issueToken(transaction: Transaction, purpose: TokenPurpose, subject: TokenSubject = {}) {
  const token = newSecret();
  const expires_at = new Date(Date.now() + LIFETIME_HOURS[purpose] * HOUR_MS);
  const { id } = await transaction.oneTimeToken.create({
    data: { ...subject, purpose, hash: hashOf(token), expires_at },
  });
  return { id, token, expires_at: expires_at.toISOString() };
}

export function invalidToken(): JiglineError {
  return new JiglineError("link_invalid", "This link or token is unknown, has been used or has expired.", {
    suggestion: "Ask an admin for a new one.",
  });
}

export async function findToken(
  transaction: Transaction,
  token: string,
  purposes: TokenPurpose[],
): Promise<OneTimeToken> {
  const found = await transaction.oneTimeToken.findFirst({
    where: { hash: hashOf(token), purpose: { in: purposes }, used_at: null, expires_at: { gt: new Date() } },
  });
  if (!found) throw invalidToken();
  return found;
}

/** Of two callers with one token, only one succeeds. */
export async function useToken(
  transaction: Transaction,
  token: string,
  purposes: TokenPurpose[],
): Promise<OneTimeToken> {
  const found = await findToken(transaction, token, purposes);
  const { count } = await transaction.oneTimeToken.updateMany({
    where: { id: found.id, used_at: null },
    data: { used_at: new Date() },
  });
  if (count === 0) throw invalidToken();
  return found;
}
