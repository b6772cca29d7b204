import type { Call } from "../api/handler.ts";
import { rateLimited } from "../api/rate-limit.ts";
import { select, type Transaction } from "../database/sql.ts";
import { passwordMatches } from "./users.ts";

const WINDOW = "15 minutes";
/** The tight limit is on an account from one address, so that a stranger cannot lock its owner out as easily. */
const WRONG_TRIES = { accountAtAddress: 10, account: 100, address: 200 };

const COUNT = `
  INSERT INTO attempt_counters AS c (key, count, resets_at) VALUES ($1, 1, now() + interval '${WINDOW}')
  ON CONFLICT (key) DO UPDATE SET
    count = CASE WHEN c.resets_at > now() THEN c.count + 1 ELSE 1 END,
    resets_at = CASE WHEN c.resets_at > now() THEN c.resets_at ELSE excluded.resets_at END
  RETURNING count, extract(epoch FROM resets_at - now())::float8 * 1000 AS wait_ms`;

/** A try is counted before it is checked, so that many at once cannot slip under the limit. A right one is given back. */
export async function tryPassword(
  { context, address, replyHeaders }: Call,
  email: string,
  password: string,
): Promise<boolean> {
  const limits = new Map([
    [`${email} from ${address}`, WRONG_TRIES.accountAtAddress],
    [`from ${address}`, WRONG_TRIES.address],
    [`${email} from anywhere`, WRONG_TRIES.account],
  ]);
  for (const [key, limit] of limits) {
    const [counter] = await select<{ count: number; wait_ms: number }>(context.pool, COUNT, [key]);
    if (counter && counter.count > limit) throw rateLimited("wrong passwords", counter.wait_ms, replyHeaders);
  }
  if (!(await passwordMatches(context.db, email, password))) return false;
  for (const key of limits.keys())
    await context.pool.query("UPDATE attempt_counters SET count = count - 1 WHERE key = $1", [key]);
  return true;
}

export async function forgetWrongTries(transaction: Transaction, email: string): Promise<void> {
  await select(transaction, "DELETE FROM attempt_counters WHERE starts_with(key, $1)", [`${email} from `]);
}
