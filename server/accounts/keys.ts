import type { Role } from "../../core/api/rules.ts";
import { JiglineError } from "../../core/errors/error.ts";
import { audit } from "../audit/audit.ts";
import type { ServerContext } from "../context.ts";
import type { Prisma } from "../database/generated/client.ts";
import { selectPrepared, type Transaction } from "../database/sql.ts";
import type { Actor, Credential } from "./actor.ts";
import { hashOf, newSecret } from "./tokens.ts";

const HINT_LENGTH = 4;

type NewKey = ({ user_id: string } | { station_id: string; is_agent?: boolean }) & {
  name: string;
  expires_at?: Date | null;
};

export async function createKey(transaction: Transaction, actor: Actor, fields: NewKey, key = newSecret("jig_")) {
  const { id } = await transaction.apiKey.create({
    data: { ...fields, hash: hashOf(key), hint: key.slice(-HINT_LENGTH) },
  });
  const { name, ...details } = fields;
  await audit(transaction, actor, "key.created", { id, name }, details);
  return { id, key };
}

/** Returns the keys' ids. Once the transaction has committed, pass them to `dropSockets`. */
export async function revokeKeys(
  transaction: Transaction,
  actor: Actor,
  where: Prisma.ApiKeyWhereInput,
): Promise<string[]> {
  const revoked = await transaction.apiKey.updateManyAndReturn({
    where: { ...where, revoked_at: null },
    data: { revoked_at: new Date() },
  });
  for (const key of revoked) await audit(transaction, actor, "key.revoked", key);
  return revoked.map(({ id }) => id);
}

type KeyRow = { key_id: string; expires_at: Date | null; use_is_noted: boolean; id: string; name: string } & (
  | { email: string; role: Role }
  | { email: null; role: null }
);

const FIND_KEY = `
  SELECT k.id AS key_id, k.expires_at, k.last_used_at > now() - interval '1 minute' AS use_is_noted,
         coalesce(u.id, s.id) AS id, coalesce(u.name, s.name) AS name, u.email, u.role
  FROM api_keys k
  LEFT JOIN users u ON u.id = k.user_id AND NOT u.banned
  LEFT JOIN stations s ON s.id = k.station_id AND s.deleted_at IS NULL
  WHERE k.hash = $1 AND k.revoked_at IS NULL AND (k.expires_at IS NULL OR k.expires_at > now())
    AND coalesce(u.id, s.id) IS NOT NULL`;

/** Asks the database every time, so that a revocation holds at once on every server. */
export async function actorOfKey({ pool }: ServerContext, key: string): Promise<Actor> {
  const [row] = await selectPrepared<KeyRow>(pool, FIND_KEY, [hashOf(key)]);
  if (!row) {
    throw new JiglineError("unauthenticated", "Unauthorized: the API key is invalid, expired or revoked.", {
      suggestion: "Make a new key in the dashboard, or enrol the station again.",
    });
  }
  if (!row.use_is_noted) await pool.query("UPDATE api_keys SET last_used_at = now() WHERE id = $1", [row.key_id]);
  const credential: Credential = { kind: "key", id: row.key_id, expiresAt: row.expires_at };
  const { id, name } = row;
  if (row.role === null) return { kind: "station", id, name, credential };
  return { kind: "user", id, name, email: row.email, role: row.role, credential };
}
